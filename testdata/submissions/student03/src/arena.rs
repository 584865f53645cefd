//! Nodes that point at each other by index.

use std::ops::{Index, IndexMut};

pub type Id = usize;

#[derive(Clone, Copy, Default)]
pub struct Slot {
    pub byte: Option<u8>,
    pub kids: [Option<Id>; 2],
}

#[derive(Default)]
pub struct Arena(Vec<Slot>);

impl Arena {
    pub fn alloc(&mut self, slot: Slot) -> Id {
        self.0.push(slot);
        self.0.len() - 1
    }
}

impl Index<Id> for Arena {
    type Output = Slot;

    fn index(&self, id: Id) -> &Slot {
        &self.0[id]
    }
}

impl IndexMut<Id> for Arena {
    fn index_mut(&mut self, id: Id) -> &mut Slot {
        &mut self.0[id]
    }
}
