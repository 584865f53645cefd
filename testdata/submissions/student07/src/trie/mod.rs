/// Has either no children or two.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Trie {
    pub ch: char,
    pub children: Vec<Trie>,
}

impl Trie {
    pub fn of(ch: char) -> Trie {
        Trie { ch, children: vec![] }
    }

    pub fn join(a: Trie, b: Trie) -> Trie {
        Trie { ch: '*', children: vec![a, b] }
    }

    pub fn set(&mut self, path: &str, ch: char) {
        let leaf = path.chars().fold(self, |trie, digit| {
            trie.children.resize(2, Trie::default());
            &mut trie.children[(digit == '1') as usize]
        });
        leaf.ch = ch;
    }

    pub fn entries(&self) -> Vec<(char, String)> {
        if self.children.is_empty() {
            return vec![(self.ch, String::new())];
        }
        let mut all = vec![];
        for (bit, child) in self.children.iter().enumerate() {
            all.extend(child.entries().into_iter().map(|(ch, rest)| (ch, format!("{bit}{rest}"))));
        }
        all
    }
}
