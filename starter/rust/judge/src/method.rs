//! The four methods that a student writes, and the operations that call them.

/// One of the four methods.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Method {
    /// Builds a code from counts.
    FromCounts,
    /// Writes a `.code` file.
    Save,
    /// Reads a `.code` file.
    Load,
    /// Turns bits into bytes.
    Translate,
}

impl Method {
    /// In the handout's order.
    pub const ALL: [Self; 4] = [Self::FromCounts, Self::Save, Self::Load, Self::Translate];

    /// Its name in Rust.
    pub fn name(self) -> &'static str {
        match self {
            Self::FromCounts => "from_counts",
            Self::Save => "save",
            Self::Load => "load",
            Self::Translate => "translate",
        }
    }

    /// Its name in Java, where two of the four are constructors.
    pub fn java_name(self) -> &'static str {
        match self {
            Self::FromCounts => "HuffmanCode(int[])",
            Self::Load => "HuffmanCode(Scanner)",
            Self::Save | Self::Translate => self.name(),
        }
    }

    /// The heading of the handout that explains it.
    pub fn section(self) -> &'static str {
        match self {
            Self::FromCounts => "Building the tree",
            Self::Save => "Saving a code",
            Self::Load => "Loading a code",
            Self::Translate => "Translating bits",
        }
    }
}

/// A way of calling the methods.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Operation {
    /// `from_counts`, then `save`.
    Build,
    /// `load`, then `save`.
    Load,
    /// `load`, then `translate`.
    Translate,
    /// `from_counts`, then `save`, `translate`, `translate` and `save` on that one code.
    Reuse,
}

impl Operation {
    /// In the handout's order.
    pub const ALL: [Self; 4] = [Self::Build, Self::Load, Self::Translate, Self::Reuse];

    /// The method that makes the code, and then those that are called on it.
    pub fn calls(self) -> &'static [Method] {
        use Method::{FromCounts, Load, Save, Translate};
        match self {
            Self::Build => &[FromCounts, Save],
            Self::Load => &[Load, Save],
            Self::Translate => &[Load, Translate],
            Self::Reuse => &[FromCounts, Save, Translate, Translate, Save],
        }
    }

    /// Its name in the rubric and in the name of a case.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Build => "build",
            Self::Load => "load",
            Self::Translate => "translate",
            Self::Reuse => "reuse",
        }
    }

    /// Whether its code is built from counts, and not loaded.
    pub fn builds(self) -> bool {
        self.calls().contains(&Method::FromCounts)
    }

    /// Whether it is given a message to translate.
    pub fn translates(self) -> bool {
        self.calls().contains(&Method::Translate)
    }

    /// Whether its one output is the code that it built.
    pub fn saves_built_code(self) -> bool {
        match self {
            Self::Build => true,
            Self::Load | Self::Translate | Self::Reuse => false,
        }
    }

    /// Whether its one output is the code that it loaded.
    pub fn saves_loaded_code(self) -> bool {
        match self {
            Self::Load => true,
            Self::Build | Self::Translate | Self::Reuse => false,
        }
    }

    /// Whether its one output is a message.
    pub fn translates_loaded_code(self) -> bool {
        match self {
            Self::Translate => true,
            Self::Build | Self::Load | Self::Reuse => false,
        }
    }

    /// Whether it calls one code several times.
    pub fn uses_code_again(self) -> bool {
        match self {
            Self::Reuse => true,
            Self::Build | Self::Load | Self::Translate => false,
        }
    }
}
