//! Counts who has a pseudo-terminal open. Only Linux tells; elsewhere there is no counter.

use std::os::fd::OwnedFd;
use std::path::Path;

#[cfg_attr(not(target_os = "linux"), allow(dead_code))]
pub struct Clients {
    pub events: OwnedFd,
    watch: i32,
    pub count: usize,
}

/// What clients have done over one or more updates.
#[derive(Default)]
pub struct ClientChanges {
    /// The count fell to 0.
    pub all_left: bool,
    /// How many times it rose from 0 after that.
    pub handovers: usize,
}

#[cfg(target_os = "linux")]
impl Clients {
    pub fn watch(terminal: &Path) -> Option<Self> {
        use rustix::fs::inotify::{CreateFlags, WatchFlags, add_watch, init};
        let events = init(CreateFlags::CLOEXEC | CreateFlags::NONBLOCK).ok()?;
        let wanted = WatchFlags::OPEN | WatchFlags::CLOSE;
        // The kernel merges equal events that follow each other. The folder's keep them apart.
        add_watch(&events, terminal.parent()?, wanted).ok()?;
        let watch = add_watch(&events, terminal, wanted).ok()?;
        Some(Self { events, watch, count: 0 })
    }

    /// Brings the count up to date, and says whether any client came or went.
    pub fn update(&mut self, changes: &mut ClientChanges) -> bool {
        use rustix::fs::inotify::{ReadFlags, Reader};
        let mut buffer = [std::mem::MaybeUninit::uninit(); 1024];
        let (mut reader, mut has_changed) = (Reader::new(&self.events, &mut buffer), false);
        while let Ok(event) = reader.next() {
            has_changed |= event.wd() == self.watch;
            if event.events().contains(ReadFlags::QUEUE_OVERFLOW) {
                self.count = self.count.max(1);
            } else if event.wd() == self.watch && event.events().contains(ReadFlags::OPEN) {
                changes.handovers += usize::from(changes.all_left && self.count == 0);
                self.count += 1;
            } else if event.wd() == self.watch {
                self.count = self.count.saturating_sub(1);
                changes.all_left |= self.count == 0;
            }
        }
        has_changed
    }
}

#[cfg(not(target_os = "linux"))]
impl Clients {
    pub fn watch(_: &Path) -> Option<Self> {
        None
    }

    pub fn update(&mut self, _: &mut ClientChanges) -> bool {
        false
    }
}
