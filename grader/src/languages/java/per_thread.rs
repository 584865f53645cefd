//! Keeps a JVM for the thread that started it.
//!
//! A contained process dies with that thread, and workers end at different times, so no JVM may
//! pass from one to another.

use std::collections::HashMap;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread::{self, ThreadId};

use super::jvm::Jvm;

#[derive(Default)]
pub struct PerThread(Mutex<HashMap<ThreadId, Jvm>>);

impl PerThread {
    pub fn put(&self, jvm: Jvm) {
        self.lock().insert(thread::current().id(), jvm);
    }

    pub fn take(&self) -> Option<Jvm> {
        self.lock().remove(&thread::current().id())
    }

    fn lock(&self) -> MutexGuard<'_, HashMap<ThreadId, Jvm>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
