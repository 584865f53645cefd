//! The classes that the course provides.

use std::path::Path;

use anyhow::Result;

use crate::files::{NewFile, embedded};
use crate::languages::java::provided::ProvidedClasses;

pub const ENTRY: &str = "HuffmanCode.java";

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

/// The sources of the classes, to be compiled once with the driver.
pub fn sources() -> impl Iterator<Item = NewFile> {
    let names = IN_HANDOUT.into_iter().chain(OTHER_CLIENTS);
    names.chain([TRACED_STREAM]).map(|name| {
        let file = format!("{name}.java");
        let text = match name {
            TRACED_STREAM => TRACED.replace("NAME", name),
            _ if name.ends_with("Stream") => embedded::text(&format!("starter/java/{file}")).into(),
            _ => CLIENT.replace("NAME", name),
        };
        NewFile::new(file, text)
    })
}

/// What was compiled from them into `folder`. [`STREAM`] is first.
pub fn classes(folder: &Path) -> Result<ProvidedClasses> {
    let others = [&OTHER_CLIENTS[..], &[TRACED_STREAM]].concat();
    ProvidedClasses::read(folder, &IN_HANDOUT, &others)
}
