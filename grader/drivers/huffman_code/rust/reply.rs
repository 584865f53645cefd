//! Sends frames to the grader. Its protocol.rs says what each tag means.

use std::ffi::c_int;
use std::fs::File;
use std::io::{self, IoSlice, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};

pub const STARTED: u8 = b'S';
pub const CONSTRUCTED: u8 = b'C';
pub const BLOCKED: u8 = b'B';
pub const OUTPUT: u8 = b'O';
pub const WHERE: u8 = b'W';
pub const FIT: u8 = b'A';
pub const EARLIER: u8 = b'N';
pub const STEP: u8 = b'T';
pub const CALL: u8 = b'Q';
pub const PRINTING: u8 = b'Z';
pub const NOT_PRINTING: u8 = b'Y';
pub const PAUSED: u8 = b'P';
pub const RETURNED: u8 = b'R';
pub const FAILED: u8 = b'F';
pub const TOO_MUCH_OUTPUT: u8 = b'L';
const DRIVER_FAILED: u8 = b'X';

const MOST_MESSAGE_CHARS: usize = 1000;

static PIPE: Mutex<Option<File>> = Mutex::new(None);

unsafe extern "C" {
    safe fn _exit(status: c_int) -> !;
}

/// The right to send. No other thread can send while it is held.
pub struct Reply(MutexGuard<'static, Option<File>>);

impl Reply {
    /// This does not allocate, so a signal handler may call it.
    pub fn send(&mut self, tag: u8, field: &[u8]) {
        let header = header(tag, field);
        self.write(&mut [IoSlice::new(&header), IoSlice::new(field)]);
    }

    /// Sends several frames with one system call, so that the grader wakes only once.
    pub fn send_all(&mut self, frames: &[(u8, &[u8])]) {
        let headers = Vec::from_iter(frames.iter().map(|(tag, field)| header(*tag, field)));
        let parts = headers.iter().zip(frames);
        let parts = parts.flat_map(|(header, (_, field))| [&header[..], field].map(IoSlice::new));
        self.write(&mut Vec::from_iter(parts));
    }

    fn write(&mut self, mut parts: &mut [IoSlice]) {
        let Some(pipe) = &mut *self.0 else { return };
        while !parts.is_empty() {
            match pipe.write_vectored(parts) {
                Ok(count) => IoSlice::advance_slices(&mut parts, count),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(_) => return,
            }
        }
    }
}

fn header(tag: u8, field: &[u8]) -> [u8; 5] {
    let [a, b, c, d] = (field.len() as u32).to_be_bytes();
    [tag, a, b, c, d]
}

pub fn open(pipe: File) {
    *lock().0 = Some(pipe);
}

pub fn lock() -> Reply {
    Reply(PIPE.lock().unwrap_or_else(PoisonError::into_inner))
}

/// For a signal handler, which may have interrupted the thread that holds the lock.
pub fn try_lock() -> Option<Reply> {
    PIPE.try_lock().ok().map(Reply)
}

pub fn send(tag: u8, field: &[u8]) {
    lock().send(tag, field);
}

/// Sends the last frames, and ends the process.
pub fn finish(output: &[u8], tag: u8, message: &str) -> ! {
    let _ = io::stdout().flush();
    let message: String = message.chars().take(MOST_MESSAGE_CHARS).collect();
    let mut reply = lock();
    reply.send_all(&[(OUTPUT, output), (tag, message.as_bytes())]);
    _exit(0)
}

/// Ends the process after a failure that is not the student's.
pub fn give_up(why: &str) -> ! {
    finish(b"", DRIVER_FAILED, why)
}
