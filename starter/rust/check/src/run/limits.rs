//! The grader's limits on time and memory, so that a runaway loop cannot freeze your machine.

#![allow(unsafe_code, reason = "for the allocator and the processor's clock")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};
use std::{process, thread};

use crate::settings::{IDLE_SECONDS, MEMORY_MB};

/// The exit status of a process that needed too much memory.
pub const OUT_OF_MEMORY: i32 = 113;

static MEMORY_IN_USE: AtomicUsize = AtomicUsize::new(0);
static MOST_MEMORY: AtomicUsize = AtomicUsize::new(usize::MAX);

/// From now on, the process ends if it needs more memory than the grader allows.
pub fn limit_memory() {
    let most = MEMORY_IN_USE.load(Relaxed).saturating_add(MEMORY_MB << 20);
    MOST_MEMORY.store(most, Relaxed);
}

/// Waits until the process has used up its time, and says how it did.
pub fn wait_for_timeout(cpu_seconds: f64) -> String {
    const PAUSE: Duration = Duration::from_millis(50);
    /// With less work than this since it last did any, the code counts as asleep.
    const SOME_WORK: f64 = 0.02;
    let clock = Instant::now();
    let used = || processor_seconds().unwrap_or_else(|| clock.elapsed().as_secs_f64());
    let start = used();
    let (mut at_last_work, mut idle) = (start, 0.0);
    // The last condition stops code that sleeps a little for each bit.
    while idle < IDLE_SECONDS && clock.elapsed().as_secs_f64() < 20.0 * cpu_seconds + IDLE_SECONDS {
        thread::sleep(PAUSE);
        idle += PAUSE.as_secs_f64();
        let now = used();
        if now - start > cpu_seconds {
            return format!("was still running after {cpu_seconds} s of processor time.");
        } else if now - at_last_work >= SOME_WORK {
            (at_last_work, idle) = (now, 0.0);
        }
    }
    format!("was still asleep or waiting after {IDLE_SECONDS} s.")
}

/// The processor time that this process has used. Windows has no such `clock`, so there the
/// limit is on the time that passes.
fn processor_seconds() -> Option<f64> {
    unsafe extern "C" {
        safe fn clock() -> std::ffi::c_long;
    }
    cfg!(unix).then(|| clock() as f64 / 1e6)
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// The system's allocator, with a count of the bytes in use.
struct Counting;

// SAFETY: every call goes to `System` unchanged, or ends the process.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size());
        // SAFETY: `System` asks of its arguments what our caller has promised.
        unsafe { System.alloc(layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        MEMORY_IN_USE.fetch_sub(layout.size(), Relaxed);
        count(size);
        // SAFETY: as above.
        unsafe { System.realloc(block, layout, size) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        MEMORY_IN_USE.fetch_sub(layout.size(), Relaxed);
        // SAFETY: as above.
        unsafe { System.dealloc(block, layout) }
    }
}

fn count(size: usize) {
    if MEMORY_IN_USE.fetch_add(size, Relaxed).saturating_add(size) > MOST_MEMORY.load(Relaxed) {
        // Exiting may need a little memory of its own.
        MOST_MEMORY.store(usize::MAX, Relaxed);
        process::exit(OUT_OF_MEMORY);
    }
}
