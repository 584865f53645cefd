//! The classes that the course provides, moved into the package where a submission looks for them.

use std::fs;
use std::path::Path;

use anyhow::Result;

use super::layout::ENTRY;
use super::outline::{JavaOutline, mentions};
use crate::files::{NewFile, embedded};
use crate::model::SourceFile;

pub const STREAM: &str = "BitInputStream";
/// A subclass of [`STREAM`] that reports each bit. The `$` keeps it apart from students' classes.
pub const TRACED_STREAM: &str = "$TracedBitInputStream";

/// The handout's classes. A student's copies of their files are never compiled.
pub const IN_HANDOUT: [&str; 3] = [STREAM, "BitOutputStream", "HuffmanClient"];

/// The clients of other courses. Ours stand in where the student has none that compiles.
pub const OTHER_CLIENTS: [&str; 2] = ["HuffmanCompressor", "HuffmanMain"];

/// Lets an answer name the course's client, for its constant or from a `main` of its own,
/// which is never run. `NAME` stands for the class.
const CLIENT: &str = "public class NAME {
    public static final int CHAR_MAX = 256;
    public NAME(Object... ignored) {}
    public static void main(String[] args) {}
    public void makeCode() {}
    public void compress(Object... ignored) {}
    public void decompress(Object... ignored) {}
    public void roundTrip() {}
}";

const TRACED: &str = "public class NAME extends BitInputStream {
    private final java.util.function.IntConsumer trace;
    public NAME(byte[] file, java.util.function.IntConsumer trace) {
        super(file);
        this.trace = trace;
    }
    @Override
    public int nextBit() {
        int bit = super.nextBit();
        trace.accept(bit);
        return bit;
    }
}";

/// The compiled classes, in no package.
pub struct ProvidedClasses(Vec<(&'static str, Vec<u8>)>);

pub fn starter() -> SourceFile {
    SourceFile {
        path: ENTRY.into(),
        origin: "the starter".into(),
        text: starter_text(ENTRY).into(),
        ..SourceFile::default()
    }
}

fn all_names() -> impl Iterator<Item = &'static str> {
    let named = IN_HANDOUT.into_iter().chain(OTHER_CLIENTS);
    named.chain([TRACED_STREAM])
}

/// The sources of the classes, to be compiled once with the driver.
pub fn sources() -> impl Iterator<Item = NewFile> {
    all_names().map(|name| {
        let file = format!("{name}.java");
        let text = match name {
            TRACED_STREAM => TRACED.replace("NAME", name),
            _ if name.ends_with("Stream") => starter_text(&file).into(),
            _ => CLIENT.replace("NAME", name),
        };
        NewFile::new(file, text)
    })
}

impl ProvidedClasses {
    pub fn read(folder: &Path) -> Result<Self> {
        let read = |name| Ok((name, fs::read(folder.join(format!("{name}.class")))?));
        all_names().map(read).collect::<Result<_>>().map(Self)
    }

    /// For each class, [`STREAM`] first: its full name in `package`, a newline and its bytes.
    pub fn fields(&self, package: &str) -> Vec<Vec<u8>> {
        let field = |(name, bytes): &(&str, Vec<u8>)| {
            let moved = all_names().fold(bytes.clone(), |bytes, name| {
                renamed(bytes, name, &qualified(package, name).replace('.', "/"))
            });
            [qualified(package, name).as_bytes(), b"\n", &moved].concat()
        };
        self.0.iter().map(field).collect()
    }
}

/// A class file holds each name once, as a text constant: byte 1, a 16-bit length and the text.
fn renamed(mut class: Vec<u8>, old: &str, new: &str) -> Vec<u8> {
    let [old, new] = [old, new].map(|name| {
        [
            &[1][..],
            &(name.len() as u16).to_be_bytes(),
            name.as_bytes(),
        ]
        .concat()
    });
    if let Some(at) = class.windows(old.len()).position(|bytes| bytes == old) {
        class.splice(at..at + old.len(), new);
    }
    class
}

pub fn qualified(package: &str, name: &str) -> String {
    format!("{package}.{name}").trim_start_matches('.').into()
}

/// The package in which `sources` expect [`STREAM`]. That is a package that they name for it, or
/// else one that the entry imports with `*` but that has no file, or else the entry's own.
pub fn package(sources: &[SourceFile]) -> String {
    let named = sources.iter().find_map(|source| {
        let mut mentions = mentions(&source.text).into_iter();
        mentions.find_map(|(outer, name)| (name == STREAM && !outer.is_empty()).then_some(outer))
    });
    let JavaOutline {
        package, imports, ..
    } = JavaOutline::of(&sources[0].text);
    let is_absent = |outer: &str| {
        let is_the_jdks = ["java.", "javax.", "jdk.", "org.w3c.", "org.xml."];
        let folder = outer.replace('.', "/") + "/";
        !is_the_jdks.iter().any(|start| outer.starts_with(start))
            && !outer.contains(char::is_uppercase)
            && !sources.iter().any(|s| s.path.starts_with(&folder))
    };
    let mut imports = imports.into_iter();
    let whole =
        imports.find_map(|(outer, name)| (name == "*" && is_absent(&outer)).then_some(outer));
    named.or(whole).unwrap_or(package)
}

fn starter_text(name: &str) -> &'static str {
    embedded::text(&format!("starter/java/{name}"))
}
