//! The two threads that work while the server waits: one reads what other commands change, and
//! one writes the reports.

use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use anyhow::{Result, anyhow};

use super::desk::Desk;

const TICK: Duration = Duration::from_millis(300);
/// The reports are written once nobody has saved for this long,
const PAUSE: Duration = Duration::from_secs(2);
/// or once they have been behind for this long. A failure is tried again after the same time.
const LONGEST_WAIT: Duration = Duration::from_secs(30);

/// How the background work stands.
#[derive(Clone)]
pub struct Upkeep {
    /// When the marks last changed, if the reports do not have that change yet.
    changed: Option<Instant>,
    pub read_error: Option<String>,
    pub refresh_error: Option<String>,
}

impl Upkeep {
    /// The reports start out behind, since an earlier server may have been killed.
    pub fn new() -> Self {
        Self {
            changed: Some(Instant::now()),
            read_error: None,
            refresh_error: None,
        }
    }

    pub fn fall_behind(&mut self) {
        self.changed = Some(Instant::now());
    }

    pub fn reports_are_current(&self) -> bool {
        self.changed.is_none()
    }
}

pub struct Background {
    /// Dropping one ends its thread's loop.
    stops: [Sender<()>; 2],
    writer: JoinHandle<Result<()>>,
}

impl Background {
    pub fn start(desk: &Arc<Desk>, refresh: impl Fn() -> Result<()> + Send + 'static) -> Self {
        let [(stop_reader, reader_tick), (stop_writer, writer_tick)] = [(); 2].map(|()| {
            let (stop, stopped) = mpsc::channel();
            (stop, move || {
                stopped.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout)
            })
        });
        let (for_reader, desk) = (desk.clone(), desk.clone());
        thread::spawn(move || {
            while reader_tick() {
                for_reader.catch_up();
            }
        });
        let writer = thread::spawn(move || {
            let mut waiting_since = Instant::now();
            let mut failed_for = None;
            while writer_tick() {
                if let Some(changed) = desk.upkeep().changed {
                    let is_pause = changed.elapsed() >= PAUSE && failed_for != Some(changed);
                    if !is_pause && waiting_since.elapsed() < LONGEST_WAIT {
                        continue;
                    }
                    failed_for = write_reports(&desk, &refresh).err().map(|_| changed);
                }
                waiting_since = Instant::now();
            }
            write_reports(&desk, &refresh)
        });
        let stops = [stop_reader, stop_writer];
        Self { stops, writer }
    }

    /// Waits until the reports have every mark.
    pub fn finish(self) -> Result<()> {
        drop(self.stops);
        let failed = |_| anyhow!("the reports were not written; run `grader review` again");
        self.writer.join().map_err(failed)?
    }
}

fn write_reports(desk: &Desk, refresh: impl Fn() -> Result<()>) -> Result<()> {
    let Some(changed) = desk.upkeep().changed else {
        return Ok(());
    };
    let result = refresh();
    desk.change_upkeep(|upkeep| {
        upkeep.refresh_error = result.as_ref().err().map(|error| format!("{error:#}"));
        upkeep
            .changed
            .take_if(|latest| result.is_ok() && *latest == changed);
    });
    result
}
