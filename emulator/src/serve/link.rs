//! A symbolic link that gives a pseudo-terminal a steady name.

use std::path::{Path, PathBuf};
use std::{fs, io};

/// It is removed when dropped.
pub struct Link {
    pub path: PathBuf,
    target: PathBuf,
}

impl Link {
    /// Clears `path` of a link that leads nowhere, and refuses anything else that is there.
    ///
    /// This comes before the new terminal is made, which may get the very name that the link holds.
    pub fn make_room(path: &Path) -> io::Result<()> {
        let Ok(found) = path.symlink_metadata() else { return Ok(()) };
        if found.is_symlink() && matches!(path.try_exists(), Ok(false)) {
            return fs::remove_file(path);
        }
        let what = match fs::read_link(path) {
            Ok(target) => format!("it is a link to {}, which exists", target.display()),
            Err(_) => "it exists and is no link".into(),
        };
        Err(io::Error::other(format!("{what}; remove it, or choose another path")))
    }

    pub fn new(path: &Path, target: &Path) -> io::Result<Self> {
        std::os::unix::fs::symlink(target, path)?;
        Ok(Self { path: path.into(), target: target.into() })
    }
}

impl Drop for Link {
    fn drop(&mut self) {
        // Someone may have put a file of their own there since.
        if fs::read_link(&self.path).is_ok_and(|target| target == self.target) {
            let _ = fs::remove_file(&self.path);
        }
    }
}
