//! Compiles in JVMs that stay warm from one submission to the next.
//!
//! A request is the letter `c`, two fields with the rules to require and to forbid, and two lists
//! of files: the sources and the provided classes. The driver's `MemoryFiles` describes the lists.
//! With rules, the compiler checks them and makes no classes. The reply is frames, as in `frames`.

use anyhow::{Result, bail, ensure};

use super::jvm::{self, JavaDriver, Jvm};
use super::outline::JavaOutline;
use super::per_thread::PerThread;
use super::provided::{ProvidedClasses, qualified};
use super::retries;
use crate::languages::frames::{self, OUT_OF_MEMORY, fields};
use crate::languages::{first_errors, limit_failure};
use crate::model::{BrokenRule, CompileFailure, Rules, SourceFile};
use crate::sandbox::{End, Exchange, Limits};
use crate::text::escape;

/// The field is a class's name, a tab, its source file, a newline and its bytes.
const CLASS: u8 = b'K';
/// The field is `file:line`, a newline and the compiler's words.
const ERROR: u8 = b'E';
/// After errors, the path of a source whose type hides a provided one or one of `java.util`.
const NAMESAKE: u8 = b'J';
/// The field is `file:line`, a newline, the rule, a newline and a sentence.
const BROKEN_RULE: u8 = b'V';

const MOST_ERROR_CHARS: usize = 1000;

pub struct Compiler<'a> {
    /// Before `driver`, so that they are stopped first.
    warm: PerThread,
    pub driver: JavaDriver<'a>,
    pub provided: ProvidedClasses,
    /// Compiled to warm a JVM up.
    starter: SourceFile,
    limits: Limits,
}

/// What the compiler said to one request.
#[derive(Default)]
pub struct CompilerReply {
    frames: Vec<u8>,
    /// Its errors, or the limit that it passed.
    pub failure: Option<CompileFailure>,
}

impl<'a> Compiler<'a> {
    pub fn new(
        driver: JavaDriver<'a>,
        provided: ProvidedClasses,
        starter: SourceFile,
        limits: Limits,
    ) -> Self {
        let warm = PerThread::default();
        Self {
            warm,
            driver,
            provided,
            starter,
            limits,
        }
    }

    /// The form of `sources` that compiles, and the compiler's reply. If none does, the reply is
    /// about the sources as they are, which is what the student's own javac says.
    pub fn compile(
        &self,
        sources: &[SourceFile],
        rules: &Rules,
    ) -> Result<(Vec<SourceFile>, CompilerReply)> {
        let first = self.ask(sources, rules)?;
        if first.has_errors() {
            for retry in retries::after_errors(sources, &first.namesakes()) {
                let reply = self.ask(&retry, rules)?;
                if reply.failure.is_none() {
                    return Ok((retry, reply));
                }
            }
        }
        Ok((sources.into(), first))
    }

    /// Has the compiler read the first of `sources`, and what that needs of the others.
    fn ask(&self, sources: &[SourceFile], rules: &Rules) -> Result<CompilerReply> {
        let request = request(sources, &self.provided, rules);
        let quickest = self.warm.take().map_or_else(|| self.start(), Ok);
        // That compiler may be worn out, or may have spent the time on starting. So only a new
        // one that has finished starting can blame the student for passing a limit.
        let frames = match quickest.and_then(|jvm| self.exchange(jvm, &request)) {
            Ok(Ok(frames)) => Ok(frames),
            _ => jvm::with_retries(|| self.exchange(self.start_warm()?, &request))?,
        };
        Ok(match frames {
            Ok(frames) => CompilerReply {
                failure: errors(&frames, sources),
                frames,
            },
            Err(failure) => CompilerReply {
                failure: Some(failure),
                ..CompilerReply::default()
            },
        })
    }

    fn start(&self) -> Result<Jvm> {
        let flags = [format!("-Xss{}", self.limits.stack), "-Xmn48m".into()];
        self.driver.start(&flags, &["compile".into()], &self.limits)
    }

    /// A compiler that has loaded its own classes, by compiling the starter.
    fn start_warm(&self) -> Result<Jvm> {
        let mut jvm = self.start()?;
        let starter = [self.starter.clone()];
        let reply = jvm.greet(&request(&starter, &self.provided, &Rules::default()))?;
        ensure!(
            fields(&reply, CLASS).next().is_some(),
            "this JDK cannot compile the starter"
        );
        Ok(jvm)
    }

    /// The reply, or the limit that was passed. Only a compiler that replied is kept.
    fn exchange(&self, mut jvm: Jvm, request: &[u8]) -> Result<Result<Vec<u8>, CompileFailure>> {
        let limits = jvm::with_overhead(&self.limits);
        let exchange = jvm.process.exchange(request, &limits, frames::is_whole)?;
        if let Some(failure) = limit_failure(end_of(&exchange)) {
            return Ok(Err(failure));
        } else if exchange.end != End::Replied {
            bail!("the compiler failed: {}", jvm::last_words(&exchange));
        }
        self.warm.put(jvm);
        Ok(Ok(exchange.reply))
    }
}

impl CompilerReply {
    pub fn classes(&self) -> Vec<Vec<u8>> {
        fields(&self.frames, CLASS).map(Into::into).collect()
    }

    fn has_errors(&self) -> bool {
        fields(&self.frames, ERROR).next().is_some()
    }

    fn namesakes(&self) -> Vec<String> {
        let paths = fields(&self.frames, NAMESAKE).map(String::from_utf8_lossy);
        paths.map(Into::into).collect()
    }

    pub fn broken_rules(&self, sources: &[SourceFile]) -> Vec<BrokenRule> {
        let broken = |field| {
            let (location, rest) = frames::located(field, sources);
            let (rule, message) = rest.split_once('\n')?;
            Some(BrokenRule {
                rule: rule.into(),
                location: location?,
                message: escape::shorten(message, MOST_ERROR_CHARS),
            })
        };
        let found = fields(&self.frames, BROKEN_RULE);
        found.filter_map(broken).collect()
    }
}

pub fn request(sources: &[SourceFile], provided: &ProvidedClasses, rules: &Rules) -> Vec<u8> {
    let required = Vec::from_iter(rules.require.iter().map(ToString::to_string));
    let mut fields = Vec::from([required.join("\n"), rules.forbid.join("\n")].map(Vec::from));
    fields.extend(sources.iter().map(|source| source_field(source, provided)));
    fields.push(Vec::new());
    fields.extend(provided.fields(&provided.package(sources)));
    fields.push(Vec::new());
    [vec![b'c'], frames::joined(fields)].concat()
}

fn source_field(source: &SourceFile, provided: &ProvidedClasses) -> Vec<u8> {
    let outline = JavaOutline::of(&source.text);
    // A syntax error can hide the declaration, and the student should then see that error.
    let stem = source.path.trim_end_matches(".java").rsplit('/').next();
    let names = outline.top_level.iter().map(String::as_str);
    let names = names.chain(stem.filter(|_| outline.top_level.is_empty()));
    let types = names
        .filter(|name| !provided.in_handout.contains(name))
        .map(|name| format!("\t{}", qualified(&outline.package, name)));
    format!(
        "{}{}\n{}",
        source.path,
        String::from_iter(types),
        source.text
    )
    .into()
}

fn end_of(exchange: &Exchange) -> End {
    match frames::frames(&exchange.reply).last() {
        Some((OUT_OF_MEMORY, _)) => End::MemoryLimit,
        _ => exchange.end,
    }
}

fn errors(reply: &[u8], sources: &[SourceFile]) -> Option<CompileFailure> {
    let errors = fields(reply, ERROR).map(|field| frames::located(field, sources));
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
