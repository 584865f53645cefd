//! Runs operations of a student's library, each on a fresh copy, and reports what it wrote.
//!
//! Usage: `driver LIBRARY STACK_BYTES OUTPUT_BYTES THREADS`. The grader's
//! protocol.rs describes the requests on standard input and the replies on
//! standard output.
//!
//! The grader compiles this with whatever Rust it finds, so it uses nothing newer than 1.85.

mod calls;
mod library;
#[cfg(target_os = "linux")]
mod lines;
mod reply;
#[cfg(target_os = "linux")]
mod stack;
mod steps;
#[cfg(target_os = "linux")]
mod watch;

/// On other systems the stack is not read, so a trace has no lines.
#[cfg(not(target_os = "linux"))]
mod stack {
    pub fn begin(_path: &std::ffi::CStr, _library: &crate::Library) {}

    pub fn current_line() -> String {
        String::new()
    }

    pub fn report() {}

    pub fn sample() {}
}

/// On other systems threads are not counted, so no process is known to be fit for another check.
#[cfg(not(target_os = "linux"))]
mod watch {
    pub fn begin(_threads: isize) {}

    pub fn used_threads() -> bool {
        true
    }

    pub fn printed() -> usize {
        0
    }
}

use std::error::Error;
use std::ffi::{CStr, CString, c_int};
use std::fs::File;
use std::io::{self, Write};
use std::os::fd::AsFd;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread::Thread;
use std::time::Duration;
use std::{env, mem, thread};

use calls::Request;
use grader_output::Output;
use library::Library;

unsafe extern "C" {
    safe fn dup2(from: c_int, to: c_int) -> c_int;
    safe fn pipe(ends: &mut [c_int; 2]) -> c_int;
    safe fn close(file: c_int) -> c_int;
}

const WORKER: &str = "check";

/// Where the grader tells the compiler that these sources are.
const OWN_SOURCES: &str = "/grader/driver/";

/// How often we look at a running check, without a trace and with one.
const PAUSE: Duration = Duration::from_millis(100);
const TRACE_PAUSE: Duration = Duration::from_millis(2);

/// Code that prints this many bytes during one [`PAUSE`] is doing little else.
const FLOOD: usize = 20_000;

static IS_RUNNING: AtomicBool = AtomicBool::new(false);
static PANIC: Mutex<String> = Mutex::new(String::new());

fn main() -> Result<(), Box<dyn Error>> {
    let args: Vec<_> = env::args_os().skip(1).collect();
    let path = CString::new(args[0].as_encoded_bytes())?;
    let stack = args[1].to_string_lossy().parse()?;
    // A frame can hold no more.
    let limit = u32::try_from(args[2].to_string_lossy().parse::<u64>()?).unwrap_or(u32::MAX);
    let threads = args[3].to_string_lossy().parse()?;
    let requests = take_pipes()?;

    loop {
        let request = Request::read(&requests)?;
        let is_traced = request.is_traced;
        record_panics();
        watch::begin(threads);
        let (library, output) = thread::scope(|scope| {
            let running = Running::begin();
            let worker = thread::Builder::new().name(WORKER.into()).stack_size(stack);
            let worker = worker.spawn_scoped(scope, || {
                let _running = running;
                check(&path, request, limit)
            })?;
            observe(is_traced);
            let joined = worker.join();
            io::Result::Ok(joined.unwrap_or_else(|_| reply::give_up("its thread panicked")))
        })?;

        // Its statics go with the library, and so must a panic hook of its own.
        drop(panic::take_hook());
        if is_traced || watch::used_threads() || !library.unload(&path) {
            reply::finish(&output, reply::RETURNED, "");
        }
        let _ = io::stdout().flush();
        reply::lock().send_all(&[
            (reply::OUTPUT, &output),
            (reply::FIT, b""),
            (reply::RETURNED, b""),
        ]);
    }
}

/// Keeps both pipes for the grader, and returns the one with its requests. The student's code
/// then prints to standard error, and finds standard input at its end, as under `cargo test`.
fn take_pipes() -> io::Result<File> {
    reply::open(io::stdout().as_fd().try_clone_to_owned()?.into());
    let requests = io::stdin().as_fd().try_clone_to_owned()?;
    let mut ends = [0; 2];
    if pipe(&mut ends) < 0 || dup2(ends[0], 0) < 0 || dup2(2, 1) < 0 {
        return Err(io::Error::last_os_error());
    }
    for end in ends {
        close(end);
    }
    Ok(requests.into())
}

/// Runs the student's code. If that fails, it ends the process.
fn check(path: &CStr, request: Request, limit: u32) -> (Library, Vec<u8>) {
    let when_full = || {
        stack::report();
        reply::finish(b"", reply::TOO_MUCH_OUTPUT, "")
    };
    let out = Output::new(limit, when_full, request.is_traced.then_some(steps::wrote));
    reply::send(reply::STARTED, b"");
    let call = AssertUnwindSafe(|| request.call(path, &out));
    let failure = match panic::catch_unwind(call) {
        Ok(Ok(library)) => return (library, out.take()),
        Ok(Err(failure)) => format!("\n{failure}"),
        Err(_) => mem::take(&mut *PANIC.lock().unwrap()),
    };
    if failure.starts_with(OWN_SOURCES) {
        reply::give_up(&failure);
    }
    reply::finish(&out.take(), reply::FAILED, &failure)
}

/// Wakes the thread that made it when it is dropped, even by a panic.
struct Running(Thread);

impl Running {
    fn begin() -> Self {
        IS_RUNNING.store(true, Relaxed);
        Self(thread::current())
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        IS_RUNNING.store(false, Relaxed);
        self.0.unpark();
    }
}

/// Waits for the check to end. A limit may stop the process at any time, so meanwhile this tells
/// the grader what the code is doing.
fn observe(is_traced: bool) {
    let pause = if is_traced { TRACE_PAUSE } else { PAUSE };
    let (mut waited, mut printed) = (Duration::ZERO, 0);
    loop {
        thread::park_timeout(pause);
        if !IS_RUNNING.load(Relaxed) {
            return;
        }
        if is_traced {
            stack::sample();
        }
        waited += pause;
        if waited >= PAUSE {
            waited = Duration::ZERO;
            let before = mem::replace(&mut printed, watch::printed());
            match printed - before {
                FLOOD.. => reply::send(reply::PRINTING, b""),
                _ => reply::send(reply::NOT_PRINTING, b""),
            }
        }
    }
}

/// Other threads' panics are just printed: the student's code may recover from them.
fn record_panics() {
    let print = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        if thread::current().name() != Some(WORKER) {
            return print(panic);
        }
        stack::report();
        let place = panic
            .location()
            .map(|at| format!("{}:{}", at.file(), at.line()));
        let payload = panic.payload();
        let message = (payload.downcast_ref::<&str>().copied())
            .or(payload.downcast_ref::<String>().map(String::as_str))
            .unwrap_or("(no message)");
        *PANIC.lock().unwrap() = format!("{}\npanicked: {message}", place.unwrap_or_default());
    }));
}
