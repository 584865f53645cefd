//! Shows a progress bar on a terminal once reading has gone on for a while.

use std::io::{self, Read, Seek, SeekFrom};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};

const QUIET_TIME: Duration = Duration::from_millis(300);

pub struct Progress<R> {
    reader: R,
    bar: ProgressBar,
    revealed: bool,
}

impl<R> Progress<R> {
    /// `total` is how many bytes will be read in all, if that is known.
    pub fn new(reader: R, total: Option<u64>) -> Self {
        let template = match total {
            Some(_) => "{bar:40} {percent}%, {eta} left",
            None => "{decimal_bytes} read",
        };
        let bar = ProgressBar::with_draw_target(total, ProgressDrawTarget::hidden())
            .with_style(ProgressStyle::with_template(template).expect("a valid template"))
            .with_finish(ProgressFinish::AndClear);
        Self {
            reader,
            bar,
            revealed: false,
        }
    }
}

impl<R: Read> Read for Progress<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.reader.read(buffer)?;
        if !self.revealed && length > 0 && self.bar.elapsed() > QUIET_TIME {
            self.bar.set_draw_target(ProgressDrawTarget::stderr());
            self.revealed = true;
        }
        self.bar.inc(length as u64);
        Ok(length)
    }
}

impl<R: Seek> Seek for Progress<R> {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        self.reader.seek(position)
    }
}
