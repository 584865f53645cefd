//! The files for Canvas's "Re-Upload Submissions".

use crate::files::NewFile;
use crate::model::{Platform, Results, Submission};
use crate::platforms::return_zip::Returned;
use crate::report;

/// Canvas finds the student by the ids that begin the name of one of their own files. It shows the
/// feedback under that file's name, so the feedback is plain text.
pub fn files(results: &Results, ready: &[&Submission]) -> Returned {
    let mut returned = Returned::default();
    for submission in ready {
        let student = &submission.student;
        let prefix = student.return_prefix.as_ref();
        match prefix.filter(|_| student.platform == Some(Platform::Canvas)) {
            Some(prefix) => returned.files.push(NewFile::new(
                format!("{prefix}feedback.txt"),
                report::plain_feedback(results, submission),
            )),
            None => returned.no_address.push(student.id.clone()),
        }
    }
    returned
}
