//! Calls your code for one run, and writes down what it does.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::panic::{self, AssertUnwindSafe};
use std::path::{Path, PathBuf};
use std::{env, mem, process, thread};

use huffman_judge::{Operation, reuse_bits};
use huffman_support::BitInputStream;

use super::{frames, limits};
use crate::calls;
use crate::settings::{OUTPUT_MB, STACK_MB};

/// The first argument of a child process. A folder, an operation and a time limit follow.
pub const ONE_RUN: &str = "--one-run";
pub const REQUEST: &str = "request";
pub const REPLY: &str = "reply";

const THREAD: &str = "your code";

/// If this process was started for one run, makes that run and exits.
pub fn serve_if_asked() {
    let args: Vec<_> = env::args_os().skip(1).collect();
    let [flag, folder, name, seconds] = &args[..] else {
        return;
    };
    let mut operations = Operation::ALL.into_iter();
    let operation = operations.find(|&operation| name == operation.name());
    let seconds = seconds.to_string_lossy().parse();
    if let (true, Some(operation), Ok(seconds)) = (flag == ONE_RUN, operation, seconds) {
        serve(Path::new(folder), operation, Some(seconds));
        process::exit(0);
    }
}

/// Answers the request in `folder`. With no time limit, as under a debugger, memory has no
/// limit either.
pub fn serve(folder: &Path, operation: Operation, cpu_seconds: Option<f64>) {
    let mut request = BTreeMap::from_iter(frames::take(&folder.join(REQUEST)));
    let mut field = |tag| request.remove(&tag).unwrap_or_default();
    let (counts, code) = (field(frames::COUNTS), field(frames::CODE));
    let mut numbers = counts.chunks(8).flat_map(TryInto::try_into);
    let counts = std::array::from_fn(|_| numbers.next().map_or(0, u64::from_be_bytes));
    let message = field(frames::MESSAGE);

    let reply = Reply(folder.join(REPLY));
    record_panics(reply.clone());
    let mut out = Output {
        bytes: Vec::new(),
        reply,
        cpu_seconds,
    };
    let builder = thread::Builder::new().name(THREAD.into());
    let thread = builder.stack_size(STACK_MB << 20).spawn(move || {
        let call = AssertUnwindSafe(|| call(operation, &counts, &code, &message, &mut out));
        let ended = panic::catch_unwind(call);
        out.reply.send(frames::OUTPUT, &out.bytes);
        match ended {
            Ok(Ok(())) => out.reply.send(frames::RETURNED, ""),
            Ok(Err(error)) => {
                (out.reply).send(frames::CRASHED, format!("returned an error: {error}"));
            }
            Err(panic) => {
                let text = panic.downcast_ref::<String>().map(String::as_str);
                let text = text.or(panic.downcast_ref::<&str>().copied());
                let message = format!("panicked: {}", text.unwrap_or("(no message)"));
                out.reply.send(frames::CRASHED, message);
            }
        }
    });
    thread.expect("a thread can be started").join().ok();
    drop(panic::take_hook());
}

fn call(
    operation: Operation,
    counts: &[u64; 256],
    mut code_file: &[u8],
    message: &[u8],
    out: &mut Output,
) -> io::Result<()> {
    let mut bits = match operation {
        Operation::Translate => BitInputStream::from_bits(&String::from_utf8_lossy(message)),
        Operation::Build | Operation::Load | Operation::Reuse => BitInputStream::from_bits(""),
    };
    out.start_limits();
    let mut code = match operation {
        Operation::Build | Operation::Reuse => calls::from_counts(counts),
        Operation::Load | Operation::Translate => calls::load(&mut code_file)?,
    };
    out.reply.send(frames::CONSTRUCTED, "");
    match operation {
        Operation::Build | Operation::Load => calls::save(code, out),
        Operation::Translate => calls::translate(code, &mut bits, out),
        Operation::Reuse => {
            calls::save_and_keep(&mut code, out)?;
            let Some(bits) = reuse_bits(&out.bytes, message) else {
                return Ok(());
            };
            let bits = BitInputStream::from_bits(&bits);
            for mut bits in [bits.clone(), bits] {
                out.finish_call();
                calls::translate_and_keep(&mut code, &mut bits, out)?;
            }
            out.finish_call();
            calls::save_and_keep(&mut code, out)
        }
    }
}

/// Notes where a panic happened. Other threads' panics are printed as usual.
fn record_panics(reply: Reply) {
    let print = panic::take_hook();
    panic::set_hook(Box::new(move |panic| match panic.location() {
        Some(at) if thread::current().name() == Some(THREAD) => {
            reply.send(frames::LOCATION, format!("{}:{}", at.file(), at.line()));
        }
        _ => print(panic),
    }));
}

#[derive(Clone)]
struct Reply(PathBuf);

impl Reply {
    fn send(&self, tag: u8, bytes: impl AsRef<[u8]>) {
        if frames::append(&self.0, tag, bytes.as_ref()).is_err() {
            process::exit(super::CANNOT_REPLY);
        }
    }
}

/// Collects what `save` or `translate` writes, up to the grader's limit.
struct Output {
    bytes: Vec<u8>,
    reply: Reply,
    cpu_seconds: Option<f64>,
}

impl Output {
    fn start_limits(&self) {
        let (Some(seconds), reply) = (self.cpu_seconds, self.reply.clone()) else {
            return;
        };
        limits::limit_memory();
        thread::spawn(move || {
            reply.send(frames::TIMEOUT, limits::wait_for_timeout(seconds));
            process::exit(0);
        });
    }

    fn finish_call(&mut self) {
        self.reply.send(frames::EARLIER, mem::take(&mut self.bytes));
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.write_all(bytes).map(|()| bytes.len())
    }

    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        if self.bytes.len() + bytes.len() > OUTPUT_MB << 20 {
            self.reply.send(frames::TOO_MUCH_OUTPUT, "");
            // Not an error, since a loop might ignore that.
            panic::resume_unwind(Box::new(()));
        }
        self.bytes.extend_from_slice(bytes);
        Ok(())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
