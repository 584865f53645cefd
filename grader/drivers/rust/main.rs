//! Runs one operation of a student's library and reports what it wrote.
//!
//! Usage: `driver LIBRARY STACK_BYTES OUTPUT_BYTES THREADS`. The grader's
//! language/protocol.rs describes the request on standard input and the reply on standard output.

#[cfg(target_os = "linux")]
mod watch;

use std::ffi::{CStr, CString, c_char, c_int, c_void};
use std::fs::File;
use std::io::{self, Read, Write};
use std::os::fd::{AsFd, AsRawFd};
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Mutex, OnceLock};
use std::{env, mem, thread};

// The functions of glue.rs, which the same compiler built.
type Build = fn(&[u64; 256], &mut dyn Write, fn()) -> io::Result<()>;
type Load = fn(&[u8], &mut dyn Write, fn()) -> io::Result<()>;
type Translate = fn(&[u8], Vec<u8>, &mut dyn Write, fn()) -> io::Result<()>;

unsafe extern "C" {
    fn dlopen(path: *const c_char, flags: c_int) -> *mut c_void;
    fn dlsym(library: *mut c_void, name: *const c_char) -> *mut c_void;
    fn dlerror() -> *const c_char;
    safe fn dup2(from: c_int, to: c_int) -> c_int;
    safe fn _exit(status: c_int) -> !;
}
const RTLD_NOW: c_int = 2;
const RTLD_GLOBAL: c_int = 0x100;

const MOST_MESSAGE_CHARS: usize = 1000;

static REPLY: OnceLock<Mutex<File>> = OnceLock::new();
static PANIC: Mutex<String> = Mutex::new(String::new());

fn main() -> Result<(), Box<dyn std::error::Error + Send + Sync>> {
    let args: Vec<_> = env::args_os().skip(1).collect();
    let library = CString::new(args[0].as_encoded_bytes())?;
    let stack = args[1].to_string_lossy().parse()?;
    let limit = args[2].to_string_lossy().parse()?;
    #[cfg(target_os = "linux")]
    watch::SPARE_THREADS.store(
        args[3].to_string_lossy().parse()?,
        std::sync::atomic::Ordering::Relaxed,
    );

    // Keep standard output for the reply, and send the student's printing to standard error.
    let reply = io::stdout().as_fd().try_clone_to_owned()?;
    REPLY.get_or_init(|| Mutex::new(reply.into()));
    dup2(2, 1);

    let mut operation = [0];
    io::stdin().read_exact(&mut operation)?;
    let fields = [field()?, field()?];
    // Code that reads standard input finds its end, as under `cargo test`, and does not hang.
    dup2(io::pipe()?.0.as_raw_fd(), 0);

    let worker = thread::Builder::new().stack_size(stack).spawn(move || {
        let bytes = Vec::new();
        let mut out = Output { bytes, limit };
        record_panics_of(thread::current().id());
        send(b'S', b"");
        let call = AssertUnwindSafe(|| call(&library, operation[0], fields, &mut out));
        let failure = match panic::catch_unwind(call) {
            Ok(Ok(())) => finish(&out.bytes, b'R', ""),
            Ok(Err(failure)) => format!("\n{failure}"),
            Err(_) => mem::take(&mut *PANIC.lock().unwrap()),
        };
        finish(&out.bytes, b'F', &failure)
    })?;
    worker.join().map_err(|_| "the driver panicked")?
}

fn field() -> io::Result<Vec<u8>> {
    let mut length = [0; 4];
    io::stdin().read_exact(&mut length)?;
    let mut field = vec![0; u32::from_be_bytes(length) as usize];
    io::stdin().read_exact(&mut field)?;
    Ok(field)
}

fn call(
    library: &CStr,
    operation: u8,
    fields: [Vec<u8>; 2],
    out: &mut Output,
) -> Result<(), String> {
    let [first, second] = fields;
    let made = || send(b'C', b"");
    // SAFETY: each name belongs to a function of that type in glue.rs.
    let result = unsafe {
        match operation {
            b'b' => {
                let (numbers, _) = first.as_chunks();
                let counts = std::array::from_fn(|byte| u64::from_be_bytes(numbers[byte]));
                find::<Build>(library, c"grader_build")?(&counts, out, made)
            }
            b'l' => find::<Load>(library, c"grader_load")?(&first, out, made),
            _ => find::<Translate>(library, c"grader_translate")?(&first, second, out, made),
        }
    };
    result.map_err(|error| format!("returned an error: {error}"))
}

/// Loads the function `name`, whose type must be `F`.
unsafe fn find<F>(library: &CStr, name: &CStr) -> Result<F, String> {
    // SAFETY: the strings end in NUL, and the caller vouches for the type.
    unsafe {
        let mut handle = dlopen(library.as_ptr(), RTLD_NOW);
        if handle.is_null() {
            // Few answers use logarithms, so only those wait for the maths library.
            dlopen(c"libm.so.6".as_ptr(), RTLD_NOW | RTLD_GLOBAL);
            handle = dlopen(library.as_ptr(), RTLD_NOW);
        }
        let function = if handle.is_null() {
            handle
        } else {
            dlsym(handle, name.as_ptr())
        };
        if function.is_null() {
            let error = CStr::from_ptr(dlerror()).to_string_lossy();
            let cause = error
                .split_once(": ")
                .map_or(&*error, |(_path, cause)| cause);
            return Err(format!("could not be linked: {cause}"));
        }
        Ok(mem::transmute_copy(&function))
    }
}

/// Other threads' panics are just printed: the student's code may recover from them.
fn record_panics_of(worker: thread::ThreadId) {
    let print = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        if thread::current().id() != worker {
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
