//! A pseudo-terminal, which clients open like a serial port.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Write};
use std::os::fd::{AsFd, OwnedFd};
use std::os::unix::ffi::OsStringExt;
use std::path::{Path, PathBuf};
use std::time::Duration;

use rustix::fs::{Mode, OFlags};
use rustix::pty::{self, OpenptFlags};
use rustix::termios::{self, LocalModes, OptionalActions, OutputModes, QueueSelector};

use super::clients::{ClientChanges, Clients};
use super::link::Link;
use super::speed::{ClientSpeed, UNSET};
use super::{Port, Sender, read_available, wait_for};
use crate::Error;

/// Clients that come and go without a pause cannot hold up a read for longer than this.
const MOST_TRIES: usize = 16;

pub struct Pty {
    link: Option<Link>,
    path: PathBuf,
    ours: File,
    /// The clients' end. Holding it open is the only way to undo a client's exclusive lock.
    theirs: OwnedFd,
    clients: Option<Clients>,
    /// The last client has closed it, and `read` has yet to say so.
    was_left: bool,
    speed: ClientSpeed,
}

impl Pty {
    pub fn open(link: Option<&Path>) -> Result<Self, Error> {
        let refuse = |link: &Path, error: io::Error| {
            Error::Unavailable(format!("cannot make the link {}: {error}", link.display()))
        };
        if let Some(link) = link {
            Link::make_room(link).map_err(|error| refuse(link, error))?;
        }
        let mut pty = Self::unlinked().map_err(|error| {
            Error::Unavailable(format!("cannot make a pseudo-terminal: {error}"))
        })?;
        if let Some(link) = link {
            pty.link = Some(Link::new(link, &pty.path).map_err(|error| refuse(link, error))?);
        }
        Ok(pty)
    }

    fn unlinked() -> io::Result<Self> {
        let ours = pty::openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY)?;
        pty::grantpt(&ours)?;
        pty::unlockpt(&ours)?;
        rustix::fs::fcntl_setfl(&ours, OFlags::NONBLOCK)?;
        let path = PathBuf::from(OsString::from_vec(pty::ptsname(&ours, [])?.into_bytes()));
        let theirs = rustix::fs::open(&path, OFlags::RDWR | OFlags::NOCTTY, Mode::empty())?;
        let clients = Clients::watch(&path);
        let pty = Self {
            link: None,
            path,
            ours: ours.into(),
            theirs,
            clients,
            was_left: false,
            speed: ClientSpeed::default(),
        };
        pty.make_raw()?;
        pty.unset_speed()?;
        Ok(pty)
    }

    /// It leaves raw settings alone, since they may be a new client's.
    fn make_raw(&self) -> io::Result<()> {
        let mut settings = termios::tcgetattr(&self.theirs)?;
        if settings.local_modes.intersects(LocalModes::ECHO | LocalModes::ICANON)
            || settings.output_modes.contains(OutputModes::OPOST)
        {
            settings.make_raw();
            termios::tcsetattr(&self.theirs, OptionalActions::Now, &settings)?;
        }
        Ok(())
    }

    /// Only a system that reports closing lets a client's own speed be told from a leftover.
    fn unset_speed(&self) -> io::Result<()> {
        if self.clients.is_some() {
            let mut settings = termios::tcgetattr(&self.theirs)?;
            settings.set_speed(UNSET)?;
            termios::tcsetattr(&self.theirs, OptionalActions::Now, &settings)?;
        }
        Ok(())
    }

    fn may_have_client(&self) -> bool {
        self.clients.as_ref().is_none_or(|clients| clients.count > 0)
    }
}

impl Port for Pty {
    fn name(&self) -> String {
        self.link.as_ref().map_or(&self.path, |link| &link.path).display().to_string()
    }

    fn wait(&self, time: Duration) -> io::Result<()> {
        let events = self.clients.iter().map(|clients| clients.events.as_fd());
        let time = if self.was_left { Duration::ZERO } else { time };
        wait_for(&events.chain([self.ours.as_fd()]).collect::<Vec<_>>(), time)
    }

    fn read(&mut self, input: &mut Vec<u8>) -> io::Result<Sender> {
        let Some(clients) = &mut self.clients else {
            read_available(&self.ours, input)?;
            termios::ioctl_tiocnxcl(&self.theirs)?;
            return Ok(Sender::default());
        };
        // Bytes and speed belong to the counted clients only if none came or went meanwhile.
        let (mut changes, mut speed) = (ClientChanges::default(), UNSET);
        for _ in 0..MOST_TRIES {
            read_available(&self.ours, input)?;
            let seen = termios::tcgetattr(&self.theirs)?.output_speed();
            if !clients.update(&mut changes) {
                speed = seen;
                break;
            }
        }
        let bauds = self.speed.observe(speed, changes.handovers);
        if changes.all_left {
            if !self.may_have_client() {
                self.unset_speed()?;
                self.speed = ClientSpeed::default();
            }
            self.was_left = true;
            termios::tcflush(&self.theirs, QueueSelector::IFlush)?;
            self.make_raw()?;
            termios::ioctl_tiocnxcl(&self.theirs)?;
            if !self.may_have_client() {
                // These are its last bytes, so its leaving is told next time.
                return Ok(Sender { bauds, ..Sender::default() });
            }
        }
        let has_gone = self.was_left && (input.is_empty() || self.may_have_client());
        self.was_left &= !has_gone;
        Ok(Sender { is_new: has_gone, bauds, ..Sender::default() })
    }

    fn write(&mut self, bytes: &[u8]) {
        if self.may_have_client() {
            let _ = self.ours.write_all(bytes);
        }
    }
}
