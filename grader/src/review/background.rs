//! The two threads that work while the server waits: one reads what other commands change, and
//! one writes the reports.

use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail};
use tokio::runtime::Builder;
use tokio::sync::oneshot;

use super::desk::Desk;

const TICK: Duration = Duration::from_millis(300);
/// The reports are written once nobody has saved for this long,
const PAUSE: Duration = Duration::from_secs(2);
/// or once they have been behind for this long. A failure is tried again after the same time.
const LONGEST_WAIT: Duration = Duration::from_secs(30);

/// How writing the reports ended. The text says why the edits to assignment.toml were not applied.
pub type Refreshed = Result<Option<String>>;

/// How the background work stands.
#[derive(Clone)]
pub struct Upkeep {
    /// When the marks last changed, if the reports do not have that change yet.
    changed: Option<Instant>,
    pub read_error: Option<String>,
    pub refresh_error: Option<String>,
    pub unused_rubric: Option<String>,
}

impl Upkeep {
    /// The reports start out behind, since an earlier server may have been killed.
    pub fn new() -> Self {
        Self {
            changed: Some(Instant::now()),
            read_error: None,
            refresh_error: None,
            unused_rubric: None,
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
    /// How the last writing of the reports ended.
    ending: oneshot::Receiver<Result<()>>,
}

impl Background {
    pub fn start(desk: &Arc<Desk>, refresh: impl Fn() -> Refreshed + Send + 'static) -> Self {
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
        let (end, ending) = oneshot::channel();
        thread::spawn(move || {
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
            end.send(write_reports(&desk, &refresh))
        });
        let stops = [stop_reader, stop_writer];
        Self { stops, ending }
    }

    /// Waits until the reports have every mark. That can be long while a regrade holds the
    /// folder, so a second Ctrl-C ends the wait.
    pub fn finish(self) -> Result<()> {
        const BEHIND: &str = "your marks are saved, but the reports do not have them all; \
            run `grader review` again to write them";
        drop(self.stops);
        let runtime = Builder::new_current_thread().enable_all().build()?;
        runtime
            .block_on(async {
                tokio::select! {
                    ending = self.ending => ending?,
                    _ = tokio::signal::ctrl_c() => bail!("stopped"),
                }
            })
            .context(BEHIND)
    }
}

fn write_reports(desk: &Desk, refresh: impl Fn() -> Refreshed) -> Result<()> {
    let Some(changed) = desk.upkeep().changed else {
        return Ok(());
    };
    let result = refresh();
    desk.change_upkeep(|upkeep| {
        upkeep.refresh_error = result.as_ref().err().map(|error| format!("{error:#}"));
        upkeep.unused_rubric = result.as_ref().ok().cloned().flatten();
        upkeep
            .changed
            .take_if(|latest| result.is_ok() && *latest == changed);
    });
    result.map(drop)
}
