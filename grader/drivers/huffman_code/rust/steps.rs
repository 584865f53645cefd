//! Reports the bits that a traced check reads and the bytes that it writes.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crate::{reply, stack};

/// The grader keeps no more steps than this, and a reply has room for no more bytes.
const MOST_STEPS: usize = 2000;
const MOST_BYTES: usize = 512 << 10;

// A process runs one traced check at most, so these are never reset.
static STEPS: AtomicUsize = AtomicUsize::new(0);
static BYTES: AtomicUsize = AtomicUsize::new(0);

/// Called by traced_bits.rs.
#[unsafe(no_mangle)]
extern "C" fn grader_read_bit(bit: u8) {
    send(b"r", &[b'0' + bit]);
}

pub fn wrote(bytes: &[u8]) {
    if !bytes.is_empty() {
        send(b"w", bytes);
    }
}

fn send(kind: &[u8], what: &[u8]) {
    if STEPS.fetch_add(1, Relaxed) < MOST_STEPS {
        let field = [stack::current_line().as_bytes(), b"\n", kind, what].concat();
        if BYTES.fetch_add(field.len(), Relaxed) + field.len() <= MOST_BYTES {
            reply::send(reply::STEP, &field);
        }
    }
}
