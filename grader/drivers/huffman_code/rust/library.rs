//! Loads and unloads the student's shared library.

use std::ffi::{CStr, c_char, c_int, c_void};
use std::mem;

use crate::reply;

unsafe extern "C" {
    fn dlopen(path: *const c_char, flags: c_int) -> *mut c_void;
    fn dlclose(library: *mut c_void) -> c_int;
    pub fn dlsym(library: *mut c_void, name: *const c_char) -> *mut c_void;
    fn dlerror() -> *const c_char;
}
const RTLD_NOW: c_int = 2;
const RTLD_NOLOAD: c_int = 4;
const RTLD_GLOBAL: c_int = 0x100;

/// How the loader begins to say that a name of the standard library is missing.
const MISSING_FROM_DRIVER: [&str; 2] = ["undefined symbol: _ZN", "undefined symbol: _R"];

/// The loader's handle, as a number so that it may pass between threads.
pub struct Library(usize);

impl Library {
    pub fn load(path: &CStr) -> Result<Self, String> {
        let mut handle = open(path, RTLD_NOW);
        if handle.is_null() {
            // Few answers use logarithms, so only those wait for the maths library.
            open(c"libm.so.6", RTLD_NOW | RTLD_GLOBAL);
            handle = open(path, RTLD_NOW);
        }
        if !handle.is_null() {
            return Ok(Self(handle as usize));
        }
        let cause = last_error();
        let is_ours = cause.starts_with("cannot open")
            || (MISSING_FROM_DRIVER.iter()).any(|start| cause.starts_with(start));
        if is_ours {
            reply::give_up(&cause);
        }
        Err(format!("could not be linked: {cause}"))
    }

    /// The function `name` of glue.rs, whose type must be `F`.
    pub unsafe fn find<F>(&self, name: &CStr) -> F {
        // SAFETY: the handle is open, and the caller vouches for the type.
        unsafe {
            let function = dlsym(self.0 as *mut c_void, name.as_ptr());
            if function.is_null() {
                reply::give_up(&last_error());
            }
            mem::transmute_copy(&function)
        }
    }

    /// The address at which it is loaded.
    #[cfg(target_os = "linux")]
    pub fn base(&self) -> usize {
        // SAFETY: on Linux a handle points to a `link_map`, and this is its first field.
        unsafe { *(self.0 as *const usize) }
    }

    /// Whether it is really gone, so that the next load starts afresh.
    pub fn unload(self, path: &CStr) -> bool {
        // SAFETY: the handle is open, and no thread is left in the library's code.
        unsafe { dlclose(self.0 as *mut c_void) };
        open(path, RTLD_NOW | RTLD_NOLOAD).is_null()
    }
}

fn open(path: &CStr, flags: c_int) -> *mut c_void {
    // SAFETY: the path ends in NUL. Running the library's code is what this process is for.
    unsafe { dlopen(path.as_ptr(), flags) }
}

/// Why the loader has just failed.
fn last_error() -> String {
    // SAFETY: it has a message after every failure.
    let error = unsafe { CStr::from_ptr(dlerror()) }.to_string_lossy();
    let cause = error.split_once(": ").map(|(_path, cause)| cause);
    cause.unwrap_or(&error).into()
}
