//! The binary tree behind a prefix code.

/// The deepest leaf of any full tree over 257 symbols. Readers refuse deeper trees, which
/// is what makes it safe to recurse over a `Node`.
pub(crate) const MAX_DEPTH: usize = 256;

/// A code tree. Bit 0 leads to a branch's first (left) child, bit 1 to its second.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Node {
    /// A path that no symbol uses.
    Vacant,
    Leaf(u16),
    Branch(Box<[Node; 2]>),
}

impl Node {
    pub fn branch(left: Self, right: Self) -> Self {
        Self::Branch(Box::new([left, right]))
    }

    /// Each leaf's symbol and path, in preorder.
    pub fn paths(&self) -> Vec<(u16, String)> {
        let mut paths = Vec::new();
        self.collect_paths(String::new(), &mut paths);
        paths
    }

    fn collect_paths(&self, path: String, paths: &mut Vec<(u16, String)>) {
        match self {
            Self::Vacant => {}
            Self::Leaf(symbol) => paths.push((*symbol, path)),
            Self::Branch(children) => {
                children[0].collect_paths(format!("{path}0"), paths);
                children[1].collect_paths(path + "1", paths);
            }
        }
    }

    /// Puts a leaf at the end of `path`, which must not clash with a path already here.
    pub fn insert(&mut self, symbol: u16, path: &str) {
        let mut node = self;
        for digit in path.bytes() {
            if *node == Self::Vacant {
                *node = Self::branch(Self::Vacant, Self::Vacant);
            }
            let Self::Branch(children) = node else {
                unreachable!("the paths were checked to be prefix-free");
            };
            node = &mut children[usize::from(digit == b'1')];
        }
        *node = Self::Leaf(symbol);
    }

    /// Whether every path ends at a symbol.
    pub fn is_full(&self) -> bool {
        match self {
            Self::Vacant => false,
            Self::Leaf(_) => true,
            Self::Branch(children) => children.iter().all(Self::is_full),
        }
    }
}
