//! Compiles in JVMs that stay warm from one submission to the next.
//!
//! A request is a field for each source, the entry first, and then an empty field. Each holds
//! a path, a newline and the text. The reply is frames, as in `protocol`.

use anyhow::{Result, bail, ensure};

use super::driver::{self, JavaDriver, Jvm};
use super::per_thread::PerThread;
use super::provided;
use crate::languages::protocol::{self, OUT_OF_MEMORY};
use crate::languages::{first_errors, limit_failure};
use crate::model::{CompileFailure, SourceFile};
use crate::sandbox::{End, Exchange, Limits};
use crate::text::escape;

/// The field is a class's name, a newline and its bytes.
const CLASS: u8 = b'K';
/// The field is `file:line`, a newline and the compiler's words.
const ERROR: u8 = b'E';

const MOST_ERROR_CHARS: usize = 1000;

/// The fields of the [`CLASS`] frames.
pub type Classes = Vec<Vec<u8>>;

pub struct Compilers {
    limits: Limits,
    warm: PerThread,
}

impl Compilers {
    pub fn new(limits: Limits) -> Self {
        let warm = PerThread::default();
        Self { limits, warm }
    }

    /// Compiles the first of `sources` and what it needs of the others and of `provided`.
    pub fn compile(
        &self,
        driver: &JavaDriver,
        sources: &[SourceFile],
        provided: &[SourceFile],
    ) -> Result<Result<Classes, CompileFailure>> {
        let request = request(sources.iter().chain(provided));
        // A used compiler may be at fault itself, so only a fresh one can put the blame on a limit.
        let reply = match self.warm.take().map(|jvm| self.ask(jvm, &request)) {
            Some(Ok(Ok(reply))) => Ok(reply),
            _ => driver::with_retries(|| self.ask(self.start(driver)?, &request))?,
        };
        Ok(match reply {
            Ok(reply) => errors(&reply, sources).map_or(Ok(classes(&reply)), Err),
            Err(failure) => Err(failure),
        })
    }

    /// A compiler that has loaded its own classes, by compiling the starter.
    fn start(&self, driver: &JavaDriver) -> Result<Jvm> {
        let flags = [format!("-Xss{}", self.limits.stack), "-Xmn48m".into()];
        let starter = [provided::starter()];
        let warm_up = request(starter.iter().chain(&provided::classes_in("")));
        let mut jvm = driver.start(&flags, &["compile".into()], &self.limits)?;
        let reply = jvm.greet(&warm_up)?;
        ensure!(
            !classes(&reply).is_empty(),
            "this JDK cannot compile the starter"
        );
        Ok(jvm)
    }

    /// The reply, or the limit that was passed. Only a compiler that replied is kept.
    fn ask(&self, mut jvm: Jvm, request: &[u8]) -> Result<Result<Vec<u8>, CompileFailure>> {
        let limits = driver::with_overhead(&self.limits);
        let exchange = jvm.process.exchange(request, &limits, protocol::is_whole)?;
        if let Some(failure) = limit_failure(end_of(&exchange)) {
            return Ok(Err(failure));
        } else if exchange.end != End::Replied {
            bail!("the compiler failed: {}", driver::last_words(&exchange));
        }
        self.warm.put(jvm);
        Ok(Ok(exchange.reply))
    }
}

fn request<'a>(sources: impl Iterator<Item = &'a SourceFile>) -> Vec<u8> {
    let fields = sources.map(|source| format!("{}\n{}", source.path, source.text));
    protocol::joined(fields.chain([String::new()]))
}

fn end_of(exchange: &Exchange) -> End {
    match protocol::frames(&exchange.reply).last() {
        Some((OUT_OF_MEMORY, _)) => End::MemoryLimit,
        _ => exchange.end,
    }
}

fn fields(reply: &[u8], wanted: u8) -> impl Iterator<Item = &[u8]> {
    protocol::frames(reply).filter_map(move |(tag, field)| (tag == wanted).then_some(field))
}

fn classes(reply: &[u8]) -> Classes {
    fields(reply, CLASS).map(Into::into).collect()
}

fn errors(reply: &[u8], sources: &[SourceFile]) -> Option<CompileFailure> {
    let errors = fields(reply, ERROR).map(|field| protocol::located(field, sources));
    let errors: Vec<_> = errors.collect();
    let output = first_errors(
        errors
            .iter()
            .map(|(_, words)| escape::shorten(words, MOST_ERROR_CHARS) + "\n"),
    );
    (!errors.is_empty()).then(|| CompileFailure {
        output,
        location: errors.into_iter().find_map(|(location, _)| location),
        ..CompileFailure::default()
    })
}
