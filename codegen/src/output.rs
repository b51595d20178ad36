//! Puts generated files on disk: all of them or none, and never at the cost of someone else's.
//!
//! Each target's folder has a list of the files written there, with a checksum of each.

use std::collections::BTreeMap;
use std::io::Write;
use std::path::{Component, Path, PathBuf};
use std::{fs, io};

use crate::Error;
use crate::emit::{Job, Target};
use crate::model::Checksum;

const LIST: &str = ".lcdwire-files";

/// What it takes to bring a folder up to date.
#[derive(Default)]
pub struct Plan {
    pub writes: Vec<(PathBuf, Vec<u8>)>,
    pub removals: Vec<PathBuf>,
    pub unchanged: usize,
    /// Files in the way that lcdwire did not write.
    foreign: Vec<PathBuf>,
}

impl Plan {
    pub fn new(job: &Job, targets: &[&Target], out: &Path) -> Result<Self, Error> {
        let mut plan = Self::default();
        let crc = Checksum::named("CRC-32").unwrap_or(Checksum::Xor);
        let digest = |contents: &[u8]| format!("{:08x}", crc.compute(contents));
        for target in targets {
            let folder = out.join(target.name);
            let mut earlier = listed(&folder);
            let mut list = BTreeMap::new();
            for file in (target.emit)(job)? {
                list.insert(file.path.clone(), digest(&file.contents));
                plan.put(
                    folder.join(&file.path),
                    file.contents,
                    earlier.remove(&file.path).is_some(),
                );
            }
            let list: String =
                list.iter().map(|(path, digest)| format!("{digest} {path}\n")).collect();
            plan.put(folder.join(LIST), list.into(), true);
            // A file that has changed since it was written is no longer ours to delete.
            let ours = earlier.iter().filter(|(path, written)| {
                fs::read(folder.join(path)).is_ok_and(|now| digest(&now) == **written)
            });
            plan.removals.extend(ours.map(|(path, _)| folder.join(path)));
        }
        Ok(plan)
    }

    fn put(&mut self, path: PathBuf, contents: Vec<u8>, is_ours: bool) {
        if fs::read(&path).is_ok_and(|now| now == contents) {
            self.unchanged += 1;
            return;
        }
        if path.is_dir() || (path.symlink_metadata().is_ok() && !is_ours) {
            self.foreign.push(path.clone());
        }
        self.writes.push((path, contents));
    }

    /// Writes every file beside its place first, and only then moves them in.
    pub fn apply(&self) -> Result<(), Error> {
        if let Some(path) = self.foreign.first() {
            return Err(Error::Unavailable(format!(
                "{} is in the way, and lcdwire did not write it; move it, or choose another --out",
                path.display()
            )));
        }
        let mut new_folders = Vec::new();
        for (place, (path, contents)) in self.writes.iter().enumerate() {
            let folder = path.parent().unwrap_or(path);
            new_folders.extend(folder.ancestors().take_while(|folder| !folder.exists()));
            if let Err(error) =
                fs::create_dir_all(folder).and_then(|()| fs::write(staged(path), contents))
            {
                self.writes[..=place]
                    .iter()
                    .for_each(|(path, _)| drop(fs::remove_file(staged(path))));
                new_folders.sort();
                new_folders.iter().rev().for_each(|folder| drop(fs::remove_dir(folder)));
                return Err(failed(path, error));
            }
        }
        for (path, _) in &self.writes {
            fs::rename(staged(path), path).map_err(|error| failed(path, error))?;
        }
        for path in &self.removals {
            fs::remove_file(path).map_err(|error| failed(path, error))?;
            // This takes the folder away only if it is now empty.
            drop(path.parent().map(fs::remove_dir));
        }
        Ok(())
    }
}

/// Writes one file whole or not at all.
pub fn write_whole(path: &Path, contents: impl AsRef<[u8]>) -> Result<(), Error> {
    let mut file = WholeFile::create(path)?;
    file.write_all(contents.as_ref()).map_err(|error| failed(path, error))?;
    file.finish()
}

/// A file that is written bit by bit beside its place, and takes that only when it is finished.
pub struct WholeFile {
    path: PathBuf,
    file: io::BufWriter<fs::File>,
}

impl WholeFile {
    pub fn create(path: &Path) -> Result<Self, Error> {
        // Renaming would put a plain file in the place of a link, a device or a pipe.
        let path = path.canonicalize().unwrap_or(path.into());
        if path.metadata().is_ok_and(|found| !found.is_file()) {
            return Err(Error::Unavailable(format!("{} is not a plain file", path.display())));
        }
        let file = fs::create_dir_all(path.parent().unwrap_or(&path))
            .and_then(|()| fs::File::create(staged(&path)));
        Ok(Self { file: io::BufWriter::new(file.map_err(|error| failed(&path, error))?), path })
    }

    pub fn finish(mut self) -> Result<(), Error> {
        let moved = self.flush().and_then(|()| fs::rename(staged(&self.path), &self.path));
        moved.map_err(|error| failed(&self.path, error))
    }
}

impl Write for WholeFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

impl Drop for WholeFile {
    fn drop(&mut self) {
        drop(fs::remove_file(staged(&self.path)));
    }
}

fn failed(path: &Path, error: io::Error) -> Error {
    Error::Unavailable(format!("cannot write {}: {error}", path.display()))
}

fn staged(path: &Path) -> PathBuf {
    path.with_added_extension(format!("lcdwire-{}", std::process::id()))
}

/// The files that an earlier run wrote in `folder`, with their checksums.
fn listed(folder: &Path) -> BTreeMap<String, String> {
    let list = fs::read_to_string(folder.join(LIST)).unwrap_or_default();
    let entries = list.lines().filter_map(|line| line.split_once(' '));
    let inside = entries.filter(|(_, path)| {
        Path::new(path).components().all(|part| matches!(part, Component::Normal(_)))
    });
    inside.map(|(digest, path)| (path.to_owned(), digest.to_owned())).collect()
}
