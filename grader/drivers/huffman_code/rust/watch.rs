//! Stands between the student's code and a few functions of the C library.
//!
//! This protects nothing; the sandbox does that. It lets feedback say what was refused
//! even when the code ignored the error, keeps a flood of printing cheap, and refuses one
//! thread too many at the same point every time, which sampling cannot.

use std::ffi::{CStr, c_char, c_int, c_void};
use std::sync::atomic::{AtomicBool, AtomicIsize, AtomicUsize, Ordering::Relaxed};
use std::{hint, io, mem, slice};

use crate::library::dlsym;
use crate::reply;

const RTLD_NEXT: *mut c_void = -1_isize as *mut c_void;
const EPERM: c_int = 1;
const ENOENT: c_int = 2;
const EAGAIN: c_int = 11;
const EACCES: c_int = 13;

const MOST_PRINTED: usize = 16 << 10;

static PRINTED: AtomicUsize = AtomicUsize::new(0);
static REPORTED: AtomicBool = AtomicBool::new(false);
static THREADS_STARTED: AtomicUsize = AtomicUsize::new(0);
/// How many more threads may be alive.
static SPARE_THREADS: AtomicIsize = AtomicIsize::new(0);

/// Starts counting for a check that may have `threads` alive.
pub fn begin(threads: isize) {
    PRINTED.store(0, Relaxed);
    REPORTED.store(false, Relaxed);
    SPARE_THREADS.store(threads, Relaxed);
    THREADS_STARTED.store(0, Relaxed);
}

/// Whether the check has started any thread beside the one that it was given. Even one that
/// has returned may still be running destructors in the library.
pub fn used_threads() -> bool {
    THREADS_STARTED.load(Relaxed) > 1
}

/// How many bytes the check has written to the console, past the stand-ins of quiet.rs.
pub fn printed() -> usize {
    PRINTED.load(Relaxed)
}

/// Calls the C library's own `$name`.
macro_rules! real {
    ($name:ident($($arg:ident: $type:ty),*) -> $result:ty) => {{
        let name = concat!(stringify!($name), "\0").as_ptr().cast();
        // SAFETY: the signature is the C library's, and the arguments are our caller's.
        unsafe {
            let function = dlsym(RTLD_NEXT, name);
            mem::transmute::<*mut c_void, unsafe extern "C" fn($($type),*) -> $result>(function)($($arg),*)
        }
    }};
}

/// Defines `$name`, which reports `$what` when the real one is refused.
macro_rules! watch {
    ($what:expr, $name:ident($($arg:ident: $type:ty),*)) => {
        #[unsafe(no_mangle)]
        unsafe extern "C" fn $name($($arg: $type),*) -> c_int {
            let result = real!($name($($arg: $type),*) -> c_int);
            // `posix_spawnp` returns the error; the others return -1.
            if matches!(result, -1 | EPERM) && matches!(errno(), EPERM | EACCES) {
                report($what);
            }
            result
        }
    };
}

watch!("opening a socket", socket(domain: c_int, kind: c_int, protocol: c_int));
watch!("starting a program", fork());
watch!("starting a program", posix_spawnp(a: usize, b: usize, c: usize, d: usize, e: usize, f: usize));
watch!("signalling a process", kill(process: c_int, signal: c_int));
watch!("changing a file's mode", chmod(path: *const c_char, mode: u32));

#[unsafe(no_mangle)]
unsafe extern "C" fn open64(path: *const c_char, flags: c_int, mode: u32) -> c_int {
    let result = real!(open64(path: *const c_char, flags: c_int, mode: u32) -> c_int);
    // In a chroot, a file outside seems not to exist.
    if result < 0 && matches!(errno(), EACCES | ENOENT) {
        // SAFETY: the kernel has just read it as a string.
        let path = unsafe { CStr::from_ptr(path) }.to_bytes();
        let is_outside = path.starts_with(b"/") || path.starts_with(b"..");
        // The standard library looks in these to count the cores.
        let is_routine = path.starts_with(b"/proc/self/") || path.starts_with(b"/sys/");
        if is_outside && !is_routine {
            report("using a file outside its own folder");
        }
    }
    result
}

#[unsafe(no_mangle)]
unsafe extern "C" fn write(file: c_int, bytes: *const u8, length: usize) -> isize {
    if matches!(file, 1 | 2) && length > 0 && PRINTED.fetch_add(length, Relaxed) > MOST_PRINTED {
        // SAFETY: the caller passes that many bytes.
        let text = unsafe { slice::from_raw_parts(bytes, length) };
        // The runtime's last words say what killed the process, so they always pass.
        if !text.starts_with(b"fatal runtime error") && !text.starts_with(b"memory allocation") {
            return length as isize;
        }
    }
    // Through `writev`, since a stack overflow leaves too little room to look `write` up.
    unsafe extern "C" {
        fn writev(file: c_int, parts: *const [usize; 2], count: c_int) -> isize;
    }
    // SAFETY: a pointer and a length are an `iovec`.
    unsafe { writev(file, &[bytes as usize, length], 1) }
}

type Start = unsafe extern "C" fn(usize) -> usize;

#[unsafe(no_mangle)]
unsafe extern "C" fn pthread_create(
    thread: usize,
    settings: usize,
    start: Start,
    argument: usize,
) -> c_int {
    unsafe extern "C" fn counted(work: usize) -> usize {
        // SAFETY: this is the box made below, and the function is the one that our caller gave.
        let result = unsafe {
            let (start, argument) = *Box::from_raw(work as *mut (Start, usize));
            start(argument)
        };
        SPARE_THREADS.fetch_add(1, Relaxed);
        result
    }
    let (start, work): (Start, _) = (counted, Box::into_raw(Box::new((start, argument))) as usize);
    THREADS_STARTED.fetch_add(1, Relaxed);
    let result = match SPARE_THREADS.fetch_sub(1, Relaxed) {
        ..=0 => EAGAIN,
        _ => {
            let result = real!(pthread_create(thread: usize, settings: usize, start: Start, work: usize) -> c_int);
            if result == EAGAIN && has_room_for_stack(settings) {
                reply::give_up(
                    "this machine refused a thread that the assignment allows; \
                     raise `ulimit -u` or lower --jobs",
                );
            }
            result
        }
    };
    if result != 0 {
        SPARE_THREADS.fetch_add(1, Relaxed);
    }
    result
}

/// If not, it was the assignment's memory limit that refused a thread with these `settings`.
fn has_room_for_stack(settings: usize) -> bool {
    unsafe extern "C" {
        fn pthread_attr_getstacksize(settings: usize, size: &mut usize) -> c_int;
    }
    let mut size = 8 << 20;
    if settings != 0 {
        // SAFETY: the C library has just read these settings.
        unsafe { pthread_attr_getstacksize(settings, &mut size) };
    }
    let mut room = Vec::<u8>::new();
    let has_room = room.try_reserve_exact(size.saturating_add(1 << 20)).is_ok();
    hint::black_box(room);
    has_room
}

fn errno() -> c_int {
    io::Error::last_os_error().raw_os_error().unwrap_or(0)
}

fn report(what: &str) {
    if !REPORTED.swap(true, Relaxed) {
        reply::send(reply::BLOCKED, what.as_bytes());
    }
}
