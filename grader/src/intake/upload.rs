//! A student and the files that are theirs, before any of them is read.

use std::collections::HashSet;

use super::handin::{Answer, Handin, NoAnswer};
use super::node::Node;
use crate::model::{Platform, Student};

/// One attempt of one student or group.
#[derive(Clone, Default)]
pub struct Upload {
    pub student: Student,
    /// The same in every attempt of this student on their platform.
    pub key: String,
    pub parts: Vec<UploadedFile>,
}

/// One file or folder that was handed in.
#[derive(Clone)]
pub struct UploadedFile {
    pub node: Node,
    /// What the student called it. Empty for a folder that only holds their work.
    pub name: String,
    /// Rises with each upload, where the platform tells.
    pub upload: u64,
    /// Whether the sources beside this file may be used with it.
    pub with_neighbours: bool,
    /// See [`Student::return_prefix`].
    pub return_prefix: Option<String>,
}

impl UploadedFile {
    pub fn new(node: Node, name: &str) -> Self {
        Self {
            node,
            name: name.into(),
            upload: 0,
            with_neighbours: false,
            return_prefix: None,
        }
    }
}

impl Upload {
    /// Someone known only by the name of a folder or file.
    pub fn plain(id: &str, nodes: Vec<Node>) -> Self {
        let alone = nodes.len() == 1;
        let part = |node: Node| {
            let name = if alone && node.is_folder() {
                ""
            } else {
                &node.name
            };
            UploadedFile::new(node.clone(), name)
        };
        Self {
            student: Student {
                id: id.into(),
                ..Student::default()
            },
            parts: nodes.into_iter().map(part).collect(),
            ..Self::default()
        }
    }

    /// Someone whom `platform` knows by `id`, with no files yet.
    pub fn on(platform: Platform, id: &str, name: Option<&str>) -> Self {
        let mut upload = Self::plain(id, Vec::new());
        upload.key = id.into();
        upload.student.platform = Some(platform);
        upload.student.name = name.filter(|name| !name.is_empty()).map(Into::into);
        upload
    }

    /// What was handed in, if this is its `answer`.
    pub fn handin(&self, answer: Result<Answer, NoAnswer>) -> Handin {
        Handin {
            upload: self.parts.iter().map(|part| part.upload).max().unwrap_or(0),
            ..Handin::new(self.student.clone(), answer)
        }
    }

    /// For a download that has one attempt of each student. Two uploads in it are then two
    /// students', even if they claim to be the same one's.
    pub fn kept_apart(uploads: impl Iterator<Item = Self>) -> Vec<Self> {
        let mut keys = HashSet::new();
        let apart = |mut upload: Self| {
            while !keys.insert(upload.key.clone()) {
                upload.key.push('+');
            }
            upload
        };
        uploads.map(apart).collect()
    }

    /// Only for a file that the user named: in a class, its neighbours are other people's.
    pub fn with_neighbours(mut self) -> Self {
        if let [part] = self.parts.as_mut_slice() {
            part.with_neighbours = true;
        }
        self
    }
}
