//! The binary tree behind a prefix code.

use crate::error::Error;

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

    /// Decodes one symbol by following bits down to a leaf.
    pub fn walk(&self, mut next_bit: impl FnMut() -> Option<u8>) -> Result<u16, Error> {
        let mut node = self;
        loop {
            match node {
                Self::Vacant => return Err(Error::UnusedPath),
                Self::Leaf(symbol) => return Ok(*symbol),
                Self::Branch(children) => {
                    let bit = next_bit().ok_or(Error::EndsInsideCode)?;
                    node = &children[usize::from(bit)];
                }
            }
        }
    }

    /// The path of each symbol that has one, indexed by the symbol.
    pub fn paths_by_symbol(&self) -> [Option<String>; 257] {
        let mut table = [const { None }; 257];
        for (symbol, path) in self.paths() {
            table[usize::from(symbol)] = Some(path);
        }
        table
    }

    /// The bits that these symbols take, each as often as its count.
    pub fn cost(&self, leaves: &[(u16, u64)]) -> Result<u128, Error> {
        let paths = self.paths_by_symbol();
        let cost_of = |&(symbol, count): &(u16, u64)| match &paths[usize::from(symbol)] {
            Some(path) => Ok(u128::from(count) * path.len() as u128),
            None => Err(Error::NoPath(symbol)),
        };
        leaves.iter().map(cost_of).sum()
    }

    /// The children that are in use, each with the bit that leads to it.
    pub fn children(&self) -> Vec<(u8, &Self)> {
        let Self::Branch(children) = self else {
            return Vec::new();
        };
        let children = (0..).zip(children.iter());
        children
            .filter(|(_, child)| **child != Self::Vacant)
            .collect()
    }

    /// Gives a lone leaf the path `0`, since an empty path would lose the text's length.
    pub fn without_empty_path(self) -> Self {
        match self {
            Self::Leaf(_) => Self::branch(self, Self::Vacant),
            _ => self,
        }
    }

    pub fn is_leaf(&self) -> bool {
        matches!(self, Self::Leaf(_))
    }

    pub fn contains(&self, symbol: u16) -> bool {
        self.paths().iter().any(|leaf| leaf.0 == symbol)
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
