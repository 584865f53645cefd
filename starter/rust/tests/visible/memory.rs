//! Holds a test to the grader's memory limit, so that a runaway loop cannot freeze your machine.

#![allow(unsafe_code, reason = "an allocator cannot be written without it")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crate::settings::MEMORY_MB;

#[global_allocator]
static ALLOCATOR: Limited = Limited(AtomicUsize::new(0));

/// The system's allocator, with a count of the bytes in use.
struct Limited(AtomicUsize);

// SAFETY: every call goes to `System` unchanged, or is refused with a null pointer.
unsafe impl GlobalAlloc for Limited {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let size = layout.size();
        if self.0.load(Relaxed).saturating_add(size) >> 20 >= MEMORY_MB {
            return std::ptr::null_mut();
        }
        self.0.fetch_add(size, Relaxed);
        // SAFETY: `System` asks of `layout` what our caller has promised.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        self.0.fetch_sub(layout.size(), Relaxed);
        // SAFETY: `block` came from `System`, with this layout.
        unsafe { System.dealloc(block, layout) }
    }
}
