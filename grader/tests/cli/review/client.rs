//! Starts `grader review`, and speaks HTTP to that server and to no other.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{Ipv4Addr, TcpStream};
use std::process::{Child, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use rustix::process::{Pid, Signal, kill_process};
use serde_json::{Value, json};

use crate::support::Desk;

pub const RUBRIC: &str = r#"
[[sections]]
name = "quality"
max = 10
items = [{ name = "names", text = "Unclear names", points = -2 }]
"#;

pub fn class_that_scored_nothing(ids: &[&str]) -> Desk {
    let desk = Desk::new();
    for id in ids {
        desk.submit(id, &format!("BROKEN {id}"));
    }
    desk.fake_assignment(RUBRIC).grade("class -a hw");
    desk
}

pub struct Review {
    process: Child,
    pub port: u16,
    pub token: String,
}

pub struct Reply {
    pub status: u16,
    pub head: String,
    pub body: String,
}

impl Review {
    pub fn start(desk: &Desk, flags: &str) -> Self {
        let mut command = desk.command(&format!("review --no-open {flags}"));
        let command = command.stdout(Stdio::piped()).stderr(Stdio::null());
        let mut process = command.spawn().unwrap();
        let mut link = String::new();
        let mut output = BufReader::new(process.stdout.take().unwrap());
        output.read_line(&mut link).unwrap();
        let rest = link.strip_prefix("http://127.0.0.1:").expect(&link);
        let (port, token) = rest.trim_end_matches(['/', '\n']).split_once('/').unwrap();
        Self {
            process,
            port: port.parse().unwrap(),
            token: token.into(),
        }
    }

    /// `start` is the method and the path, in which `TOKEN` stands for the token.
    pub fn send(&self, start: &str, headers: &[&str], body: &str) -> Reply {
        let mut stream = TcpStream::connect((Ipv4Addr::LOCALHOST, self.port)).unwrap();
        stream
            .set_read_timeout(Some(Duration::from_secs(60)))
            .unwrap();
        let headers: String = headers.iter().map(|line| format!("{line}\r\n")).collect();
        let request = format!(
            "{} HTTP/1.1\r\n{headers}Connection: close\r\nContent-Length: {}\r\n\r\n{body}",
            start.replace("TOKEN", &self.token),
            body.len()
        );
        // A server that refuses a request may close before it has read all of it.
        let _ = stream.write_all(request.as_bytes());
        let mut reply = Vec::new();
        let _ = stream.read_to_end(&mut reply);
        let reply = String::from_utf8(reply).unwrap();
        let (head, body) = reply.split_once("\r\n\r\n").unwrap();
        Reply {
            status: head[9..12].parse().unwrap(),
            head: head.into(),
            body: body.into(),
        }
    }

    pub fn get(&self, path: &str) -> Value {
        let reply = self.send(&format!("GET /TOKEN/api/{path}"), &["Host: localhost"], "");
        serde_json::from_str(&reply.body).expect(&reply.body)
    }

    pub fn post(&self, path: &str, body: &Value) -> Reply {
        let headers = ["Host: localhost", "Content-Type: application/json"];
        self.send(
            &format!("POST /TOKEN/api/{path}"),
            &headers,
            &body.to_string(),
        )
    }

    /// The page of the student at `index` in the list.
    pub fn student(&self, index: usize) -> Value {
        let class = self.get("class");
        self.get(&format!(
            "students/{}",
            class["students"][index]["key"].as_str().unwrap()
        ))
    }

    /// Makes a change that must succeed, and returns the request that undoes it.
    pub fn edit(&self, student: &Value, action: Value) -> Value {
        let reply = self.post("edit", &edit_of(student, action));
        assert_eq!(reply.status, 200, "{}", reply.body);
        json!({ "id": serde_json::from_str::<Value>(&reply.body).unwrap()["undo"] })
    }

    /// Presses Ctrl-C, and returns the exit status.
    pub fn stop(mut self) -> Option<i32> {
        kill_process(Pid::from_child(&self.process), Signal::INT).unwrap();
        self.process.wait().unwrap().code()
    }
}

impl Drop for Review {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

pub fn edit_of(student: &Value, action: Value) -> Value {
    let target = json!({ "key": student["row"]["key"], "work": student["work"] });
    json!({ "targets": [target], "action": action })
}

#[track_caller]
pub fn wait_until(mut holds: impl FnMut() -> bool) {
    let start = Instant::now();
    while !holds() {
        assert!(start.elapsed() < Duration::from_secs(120), "it never held");
        thread::sleep(Duration::from_millis(100));
    }
}
