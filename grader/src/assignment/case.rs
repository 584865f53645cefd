//! A case, as all but its own kind of assignment see it.

use std::any::Any;
use std::sync::Arc;

#[derive(Clone, Debug)]
pub struct Case {
    pub name: String,
    pub hidden: bool,
    /// Those that can be tried on it.
    pub operations: Vec<&'static str>,
    /// Its inputs and right outputs, in a type of the kind's own.
    pub content: Arc<dyn Any + Send + Sync>,
}

/// One operation on one case: the unit that earns points.
#[derive(Clone, Copy, Debug)]
pub struct Check<'a> {
    pub operation: &'a str,
    pub case: &'a Case,
}

impl Case {
    /// `T` is the type that the kind put in.
    pub fn content<T: Any>(&self) -> &T {
        let content = self.content.downcast_ref();
        content.expect("a kind is given only its own cases")
    }
}

impl Check<'_> {
    pub fn name(&self) -> String {
        format!("{}/{}", self.operation, self.case.name)
    }
}
