//! Tells which of the student's lines a traced check is running.
//!
//! Until [`begin`] is called, nothing here does any work. So a check without a trace is never
//! interrupted, and pays nothing.

use std::ffi::{CStr, OsStr, c_int, c_void};
use std::io::{Cursor, Write};
use std::os::unix::ffi::OsStrExt;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock};
use std::{fs, ptr};

use crate::library::Library;
use crate::lines::{Line, Lines};
use crate::reply::{self, Reply};

const MOST_CALLS: usize = 30;
/// How many calls to look through for the student's, among those of the standard library.
const DEEPEST: usize = 5000;
const SAMPLES_PER_REPORT: usize = 25;
const SIGNAL_STACK_BYTES: usize = 256 << 10;

const SIGILL: c_int = 4;
const SIGABRT: c_int = 6;
const SIGSEGV: c_int = 11;
const SIGURG: c_int = 23;
const SA_ONSTACK: c_int = 0x0800_0000;
const SA_RESTART: c_int = 0x1000_0000;

/// The C library's `struct sigaction`.
#[repr(C)]
#[derive(Default)]
struct Action {
    handler: Option<extern "C" fn(c_int)>,
    mask: [u64; 16],
    flags: c_int,
    restorer: usize,
}

/// The C library's `stack_t`.
#[repr(C)]
struct SignalStack(*mut u8, c_int, usize);

type Visit = extern "C" fn(*mut c_void, &mut Walk) -> c_int;

unsafe extern "C" {
    fn sigaction(signal: c_int, new: *const Action, old: *mut Action) -> c_int;
    fn sigaltstack(new: *const SignalStack, old: *mut SignalStack) -> c_int;
    fn pthread_kill(thread: usize, signal: c_int) -> c_int;
    safe fn pthread_self() -> usize;
    safe fn atexit(function: extern "C" fn()) -> c_int;
    fn _Unwind_Backtrace(visit: Visit, walk: *mut c_void) -> c_int;
    fn _Unwind_GetIPInfo(frame: *mut c_void, is_interrupted: &mut c_int) -> usize;
}

struct Traced {
    lines: Lines,
    /// The address at which the library is loaded.
    base: usize,
    thread: usize,
    /// What handled each signal before we did.
    earlier: [(c_int, Action); 3],
}

static TRACED: OnceLock<Traced> = OnceLock::new();
static SAMPLES: AtomicUsize = AtomicUsize::new(0);
static OUTERMOST_SAMPLE: Mutex<Option<Walk>> = Mutex::new(None);

/// The student's calls in progress, the innermost first. Signal handlers make these, so
/// nothing in it allocates.
#[derive(Default)]
struct Walk {
    calls: [Option<Line<'static>>; MOST_CALLS],
    found: usize,
    wanted: usize,
    visited: usize,
}

/// Starts to follow the calling thread, which is about to run `library`.
pub fn begin(path: &CStr, library: &Library) {
    let file = fs::read(OsStr::from_bytes(path.to_bytes())).unwrap_or_default();
    // After an overflow, the handler needs a stack of its own.
    let room = Vec::leak(vec![0; SIGNAL_STACK_BYTES]);
    let stack = SignalStack(room.as_mut_ptr(), 0, room.len());
    // SAFETY: the memory is never freed.
    unsafe { sigaltstack(&stack, ptr::null_mut()) };
    TRACED.get_or_init(|| Traced {
        lines: Lines::of(&file),
        base: library.base(),
        thread: pthread_self(),
        earlier: [SIGILL, SIGABRT, SIGSEGV].map(|signal| (signal, handle(signal, on_death))),
    });
    handle(SIGURG, on_sample);
    atexit(on_exit);
}

/// `file:line` of the student's innermost call, or nothing.
pub fn current_line() -> String {
    Walk::here(1).calls[0].map_or(String::new(), |line| line.to_string())
}

/// Sends the calling thread's stack.
pub fn report() {
    if TRACED.get().is_some() {
        Walk::here(MOST_CALLS).send(&mut reply::lock());
    }
}

/// Interrupts the traced thread to see where it is, and now and then tells the grader.
pub fn sample() {
    let Some(traced) = TRACED.get() else { return };
    // SAFETY: our caller has not joined the thread yet.
    unsafe { pthread_kill(traced.thread, SIGURG) };
    if SAMPLES.fetch_add(1, Relaxed) % SAMPLES_PER_REPORT == SAMPLES_PER_REPORT - 1 {
        let sample = OUTERMOST_SAMPLE.lock().ok().and_then(|mut s| s.take());
        sample.inspect(|walk| walk.send(&mut reply::lock()));
    }
}

/// Keeps the sample with the fewest calls and then the first line. That is the top of the loop
/// that spins, and not some helper that the loop happens to be calling.
extern "C" fn on_sample(_signal: c_int) {
    let walk = Walk::here(MOST_CALLS);
    let rank = |walk: &Walk| (walk.found, walk.calls[0]);
    if let Ok(mut kept) = OUTERMOST_SAMPLE.try_lock() {
        let is_better = kept.as_ref().is_none_or(|kept| rank(&walk) < rank(kept));
        if walk.found > 0 && is_better {
            *kept = Some(walk);
        }
    }
}

/// Sends the stack, and then lets the signal take its usual course when it comes again.
extern "C" fn on_death(_signal: c_int) {
    on_exit();
    for (signal, action) in TRACED.get().iter().flat_map(|traced| &traced.earlier) {
        // SAFETY: the C library gave us this action.
        unsafe { sigaction(*signal, action, ptr::null_mut()) };
    }
}

extern "C" fn on_exit() {
    let walk = Walk::here(MOST_CALLS);
    // The other thread holds the lock only for a moment, but this one may hold it for good.
    if let Some(mut reply) = (0..100_000).find_map(|_| reply::try_lock()) {
        walk.send(&mut reply);
        // A sample must not replace this.
        std::mem::forget(OUTERMOST_SAMPLE.try_lock());
    }
}

/// Returns the action that `handler` replaces.
fn handle(signal: c_int, handler: extern "C" fn(c_int)) -> Action {
    let mut old = Action::default();
    let new = Action {
        handler: Some(handler),
        mask: [u64::MAX; 16],
        flags: SA_ONSTACK | SA_RESTART,
        restorer: 0,
    };
    // SAFETY: both point to whole actions, and our handlers neither allocate nor wait for a lock.
    unsafe { sigaction(signal, &new, &mut old) };
    old
}

impl Walk {
    fn here(wanted: usize) -> Self {
        let mut walk = Self {
            wanted,
            ..Self::default()
        };
        // SAFETY: the unwinder only passes the pointer on to `visit`.
        unsafe { _Unwind_Backtrace(Self::visit, (&raw mut walk).cast()) };
        walk
    }

    /// Returns 0 to go on to the caller's frame.
    extern "C" fn visit(frame: *mut c_void, walk: &mut Self) -> c_int {
        let Some(traced) = TRACED.get() else { return 1 };
        let mut is_interrupted = 0;
        // SAFETY: the unwinder gave us the frame.
        let next = unsafe { _Unwind_GetIPInfo(frame, &mut is_interrupted) };
        // A return address is just past the call, and so may belong to the next line.
        let address = next.wrapping_sub(usize::from(is_interrupted == 0));
        if let Some(line) = traced.lines.at(address.wrapping_sub(traced.base) as u64) {
            walk.calls[walk.found] = Some(line);
            walk.found += 1;
        }
        walk.visited += 1;
        c_int::from(walk.found == walk.wanted || walk.visited == DEEPEST)
    }

    fn send(&self, reply: &mut Reply) {
        let mut send = |tag, line: &Line| {
            let mut field = Cursor::new([0; 1200]);
            let _ = writeln!(field, "{line}");
            reply.send(tag, &field.get_ref()[..field.position() as usize]);
        };
        if let Some(innermost) = &self.calls[0] {
            send(reply::WHERE, innermost);
        }
        for line in self.calls.iter().flatten() {
            send(reply::CALL, line);
        }
    }
}
