//! Runs operations of a student's library, each on a fresh copy, and reports what it wrote.
//!
//! Usage: `driver LIBRARY STACK_BYTES OUTPUT_BYTES THREADS`. The grader's
//! language/protocol.rs describes the requests on standard input and the replies on
//! standard output.

mod library;
#[cfg(target_os = "linux")]
mod watch;

/// Elsewhere threads are not counted, so no process is known to be fit for another check.
#[cfg(not(target_os = "linux"))]
mod watch {
    pub fn begin(_threads: isize) {}

    pub fn used_threads() -> bool {
        true
    }
}

use std::error::Error;
use std::ffi::{CStr, CString, c_int};
use std::fs::File;
use std::io::{self, Read, Write};
use std::os::fd::{AsFd, AsRawFd};
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Mutex, OnceLock};
use std::{env, mem, thread};

use library::Library;

// The functions of glue.rs, which the same compiler built.
type Build = fn(&[u64; 256], &mut dyn Write, fn()) -> io::Result<()>;
type Load = fn(&[u8], &mut dyn Write, fn()) -> io::Result<()>;
type Translate = fn(&[u8], Vec<u8>, &mut dyn Write, fn()) -> io::Result<()>;

unsafe extern "C" {
    safe fn dup2(from: c_int, to: c_int) -> c_int;
    safe fn _exit(status: c_int) -> !;
}

const WORKER: &str = "check";
const MOST_MESSAGE_CHARS: usize = 1000;

static REPLY: OnceLock<Mutex<File>> = OnceLock::new();
static PANIC: Mutex<String> = Mutex::new(String::new());

fn main() -> Result<(), Box<dyn Error>> {
    let args: Vec<_> = env::args_os().skip(1).collect();
    let path = CString::new(args[0].as_encoded_bytes())?;
    let stack = args[1].to_string_lossy().parse()?;
    let limit = args[2].to_string_lossy().parse()?;
    let threads = args[3].to_string_lossy().parse()?;

    // Keep both pipes for the grader. The student's code prints to standard error, and finds
    // standard input at its end, as under `cargo test`.
    let reply = io::stdout().as_fd().try_clone_to_owned()?;
    REPLY.get_or_init(|| Mutex::new(reply.into()));
    let mut requests = File::from(io::stdin().as_fd().try_clone_to_owned()?);
    dup2(io::pipe()?.0.as_raw_fd(), 0);
    dup2(2, 1);

    loop {
        let mut operation = [0];
        requests.read_exact(&mut operation)?;
        let fields = [field(&mut requests)?, field(&mut requests)?];
        record_panics();
        watch::begin(threads);
        let bytes = Vec::new();
        let (mut out, own_path) = (Output { bytes, limit }, path.clone());
        let worker = thread::Builder::new().name(WORKER.into()).stack_size(stack);
        let worker = worker.spawn(move || {
            send(b'S', b"");
            let call = AssertUnwindSafe(|| call(&own_path, operation[0], fields, &mut out));
            let failure = match panic::catch_unwind(call) {
                Ok(Ok(library)) => return (library, out.bytes),
                Ok(Err(failure)) => format!("\n{failure}"),
                Err(_) => mem::take(&mut *PANIC.lock().unwrap()),
            };
            finish(&out.bytes, b'F', &failure)
        })?;
        let (library, output) = worker.join().map_err(|_| "the driver panicked")?;

        // Its statics go with the library, and so must a panic hook of its own.
        drop(panic::take_hook());
        if watch::used_threads() || !library.unload(&path) {
            finish(&output, b'R', "");
        }
        let _ = io::stdout().flush();
        send(b'O', &output);
        send(b'A', b"");
        send(b'R', b"");
    }
}

fn field(requests: &mut File) -> io::Result<Vec<u8>> {
    let mut length = [0; 4];
    requests.read_exact(&mut length)?;
    let mut field = vec![0; u32::from_be_bytes(length) as usize];
    requests.read_exact(&mut field)?;
    Ok(field)
}

fn call(
    path: &CStr,
    operation: u8,
    fields: [Vec<u8>; 2],
    out: &mut Output,
) -> Result<Library, String> {
    let library = Library::load(path)?;
    let [first, second] = fields;
    let made = || send(b'C', b"");
    // SAFETY: each name belongs to a function of that type in glue.rs.
    let result = unsafe {
        match operation {
            b'b' => {
                let (numbers, _) = first.as_chunks();
                let counts = std::array::from_fn(|byte| u64::from_be_bytes(numbers[byte]));
                library.find::<Build>(c"grader_build")?(&counts, out, made)
            }
            b'l' => library.find::<Load>(c"grader_load")?(&first, out, made),
            _ => library.find::<Translate>(c"grader_translate")?(&first, second, out, made),
        }
    };
    result.map_err(|error| format!("returned an error: {error}"))?;
    Ok(library)
}

/// Other threads' panics are just printed: the student's code may recover from them.
fn record_panics() {
    let print = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        if thread::current().name() != Some(WORKER) {
            return print(panic);
        }
        let place = panic
            .location()
            .map(|at| format!("{}:{}", at.file(), at.line()));
        let message = panic.payload_as_str().unwrap_or("(no message)");
        *PANIC.lock().unwrap() = format!("{}\npanicked: {message}", place.unwrap_or_default());
    }));
}

/// Collects what the student's code writes.
struct Output {
    bytes: Vec<u8>,
    limit: usize,
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.write_all(bytes).map(|()| bytes.len())
    }

    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        if self.bytes.len() + bytes.len() > self.limit {
            finish(b"", b'L', "");
        }
        self.bytes.extend_from_slice(bytes);
        Ok(())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Sends the last frames, and ends the process.
fn finish(output: &[u8], tag: u8, message: &str) -> ! {
    let _ = io::stdout().flush();
    send(b'O', output);
    let message: String = message.chars().take(MOST_MESSAGE_CHARS).collect();
    send(tag, message.as_bytes());
    _exit(0)
}

fn send(tag: u8, field: &[u8]) {
    let frame = [&[tag][..], &(field.len() as u32).to_be_bytes(), field].concat();
    if let Some(Ok(mut reply)) = REPLY.get().map(Mutex::lock) {
        let _ = reply.write_all(&frame);
    }
}
