//! Reads a request, and calls the function of glue.rs that it asks for.

use std::ffi::CStr;
use std::fs::File;
use std::io::{self, Read, Write};

use grader_output::Output;

use crate::library::Library;
use crate::{reply, stack};

// The functions of glue.rs, which the same compiler built.
type Build = fn(&[u64; 256], &mut dyn Write, fn()) -> io::Result<()>;
type Load = fn(&[u8], &mut dyn Write, fn()) -> io::Result<()>;
type Translate = fn(&[u8], Vec<u8>, &mut dyn Write, fn()) -> io::Result<()>;
type Reuse = fn(&[u64; 256], &mut dyn Write, fn(), &mut dyn FnMut() -> Vec<u8>) -> io::Result<()>;

pub struct Request<'a> {
    operation: u8,
    pub is_traced: bool,
    /// The counts or the `.code` file.
    code: Vec<u8>,
    short: Vec<u8>,
    pipe: &'a File,
}

impl<'a> Request<'a> {
    pub fn read(mut pipe: &'a File) -> io::Result<Self> {
        let mut tag = [0];
        pipe.read_exact(&mut tag)?;
        Ok(Self {
            operation: tag[0].to_ascii_lowercase(),
            is_traced: tag[0].is_ascii_uppercase(),
            code: field(pipe)?,
            short: field(pipe)?,
            pipe,
        })
    }

    /// Loads the library at `path`, and calls it. An error is a sentence about the student's code.
    pub fn call(self, path: &CStr, mut out: &Output) -> Result<Library, String> {
        let library = Library::load(path)?;
        if self.is_traced {
            stack::begin(path, &library);
        }
        let made = || reply::send(reply::CONSTRUCTED, b"");
        // SAFETY: each name belongs to a function of that type in glue.rs.
        let result = unsafe {
            match self.operation {
                b'b' => library.find::<Build>(c"grader_build")(&self.counts(), &mut out, made),
                b'l' => library.find::<Load>(c"grader_load")(&self.code, &mut out, made),
                b't' => {
                    let translate = library.find::<Translate>(c"grader_translate");
                    translate(&self.code, self.short, &mut out, made)
                }
                _ => {
                    let reuse = library.find::<Reuse>(c"grader_reuse");
                    let mut between = self.between_calls(out);
                    reuse(&self.counts(), &mut out, made, &mut between)
                }
            }
        };
        result.map_err(|error| format!("returned an error: {error}"))?;
        Ok(library)
    }

    fn counts(&self) -> [u64; 256] {
        std::array::from_fn(|byte| {
            u64::from_be_bytes(*self.code[8 * byte..].first_chunk().unwrap())
        })
    }

    /// What `reuse` does between two calls: it sends what the first wrote, and returns the
    /// `.short` file. After the first `save` it has to wait for that file.
    fn between_calls(&self, out: &Output) -> impl FnMut() -> Vec<u8> {
        let mut short: Option<Vec<u8>> = None;
        move || {
            // Held while we wait, since nothing may be sent during the pause.
            let mut reply = reply::lock();
            if let Some(short) = &short {
                reply.send(reply::EARLIER, &out.take());
                return short.clone();
            }
            reply.send_all(&[(reply::OUTPUT, &out.take()), (reply::PAUSED, b"")]);
            let received = field(self.pipe);
            drop(reply);
            let received = received.unwrap_or_else(|error| reply::give_up(&error.to_string()));
            short.insert(received).clone()
        }
    }
}

fn field(mut pipe: &File) -> io::Result<Vec<u8>> {
    let mut length = [0; 4];
    pipe.read_exact(&mut length)?;
    let mut field = vec![0; u32::from_be_bytes(length) as usize];
    pipe.read_exact(&mut field)?;
    Ok(field)
}
