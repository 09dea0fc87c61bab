//! The server behind `logoc serve`. `tests/browser/` drives its page.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::path::Path;
use std::process::{Child, Stdio};
use std::time::Duration;

use serde_json::{Value, json};

use crate::support::{Desk, examples, logoc, root};

/// A running `logoc serve`. It is the only socket that these tests open.
struct Served {
    child: Child,
    host: String,
    key: String,
}

struct Reply {
    status: u16,
    head: String,
    body: String,
}

impl Served {
    fn start(desk: &Desk, arguments: &str) -> Self {
        let mut command = logoc(desk.path(), &format!("serve --no-open --port 0 {arguments}"));
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let mut address = String::new();
        BufReader::new(child.stdout.take().unwrap()).read_line(&mut address).unwrap();
        let rest = address.trim().strip_prefix("http://127.0.0.1:").unwrap();
        let (port, key) = rest.split_once("/?key=").unwrap();
        Self { child, host: format!("127.0.0.1:{port}"), key: key.to_owned() }
    }

    /// Sends a request with just these `headers`, each with its line end.
    fn send(&self, method_and_path: &str, headers: &str, body: &str) -> Reply {
        let mut stream = TcpStream::connect(&self.host).unwrap();
        stream.set_read_timeout(Some(Duration::from_secs(100))).unwrap();
        let request =
            format!("{method_and_path} HTTP/1.1\r\nConnection: close\r\n{headers}\r\n{body}");
        stream.write_all(request.as_bytes()).unwrap();
        let mut reply = String::new();
        stream.read_to_string(&mut reply).unwrap();
        let (head, body) = reply.split_once("\r\n\r\n").unwrap();
        Reply { status: head[9..12].parse().unwrap(), head: head.into(), body: body.into() }
    }

    fn get(&self, path: &str) -> Reply {
        self.send(&format!("GET {path}"), &format!("Host: {}\r\n", self.host), "")
    }

    /// The headers with which the page asks.
    fn headers(&self, length: usize) -> String {
        let Self { host, key, .. } = self;
        format!(
            "Host: {host}\r\nOrigin: http://{host}\r\nAuthorization: Bearer {key}\r\n\
             Content-Length: {length}\r\n"
        )
    }

    fn post(&self, name: &str, body: &str) -> Reply {
        self.send(&format!("POST /api/{name}"), &self.headers(body.len()), body)
    }

    #[track_caller]
    fn ask(&self, name: &str, body: Value) -> Value {
        let reply = self.post(name, &body.to_string());
        assert_eq!(reply.status, 200, "{}", reply.body);
        serde_json::from_str(&reply.body).unwrap()
    }

    #[track_caller]
    fn assert_refuses(&self, name: &str, body: Value, complaint: &str) {
        let reply = self.post(name, &body.to_string());
        assert!(reply.status == 422 && reply.body.contains(complaint), "{}", reply.body);
    }

    /// Saves `text` over the file as it is now.
    fn save(&self, text: &str) -> Value {
        self.ask(
            "save",
            json!({ "text": text, "version": self.ask("read", json!(null))["version"] }),
        )
    }

    fn run(&self, text: &str) -> Value {
        self.ask("start", json!({ "program": { "text": text }, "line": 1, "seed": 7 }))
    }
}

impl Drop for Served {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

fn bytes(file: &Value) -> Vec<u8> {
    serde_json::from_value(file["bytes"].clone()).unwrap()
}

#[test]
fn every_file_of_the_page_is_built_in_and_nothing_else_is_served() {
    fn check(served: &Served, folder: &Path, prefix: &str) {
        for entry in std::fs::read_dir(folder).unwrap().map(Result::unwrap) {
            let path = format!("{prefix}/{}", entry.file_name().display());
            if entry.path().is_dir() {
                check(served, &entry.path(), &path);
            } else if !["/tsconfig.json", "/protocol.js"].contains(&path.as_str()) {
                let text = std::fs::read_to_string(entry.path()).unwrap();
                assert!(served.get(&path).body == text, "{path}");
            }
        }
    }
    let desk = Desk::with("beep");
    let served = Served::start(&desk, "main.logo");
    check(&served, &root().join("crates/logoc/page"), "");
    let page = served.get("/");
    assert!(page.head.contains("content-security-policy: default-src 'none'; script-src 'self';"));
    assert_eq!(["/main.logo", "/../main.logo"].map(|path| served.get(path).status), [404, 404]);
    assert_eq!(served.get("/api/read").status, 405);
}

#[test]
fn every_example_is_offered() {
    let setup = Served::start(&Desk::new(), "").ask("setup", json!(null));
    let path = |example: &Value| {
        let [board, name] = ["board", "name"].map(|field| example[field].as_str().unwrap());
        root().join(format!("examples/{board}/{name}.logo"))
    };
    let mut expected = examples();
    expected.retain(|path| !path.starts_with(root().join("examples/dialect")));
    assert_eq!(
        setup["examples"].as_array().unwrap().iter().map(path).collect::<Vec<_>>(),
        expected
    );
}

#[test]
fn only_the_page_itself_is_answered() {
    let desk = Desk::with("beep");
    let served = Served::start(&desk, "main.logo");
    let (host, headers) = (&served.host, served.headers(0));
    let status = |headers: &str| served.send("POST /api/read", headers, "").status;
    assert_eq!(status(&headers), 200);
    for (right, wrong) in [
        (format!("Host: {host}"), "Host: robots.example".to_owned()),
        (format!("Host: {host}"), "Host: 127.0.0.1".to_owned()),
        (format!("Origin: http://{host}"), "Origin: null".to_owned()),
        (format!("Origin: http://{host}"), format!("Origin: http://{host}.example")),
        (served.key.clone(), "0".repeat(32)),
        ("Authorization".to_owned(), "Other".to_owned()),
    ] {
        assert_eq!(status(&headers.replace(&right, &wrong)), 403, "{wrong}");
    }
    assert_eq!(served.send("GET /", "Host: robots.example\r\n", "").status, 403);
    assert_ne!(served.key, Served::start(&desk, "").key);
}

#[test]
#[cfg(all(target_os = "linux", target_endian = "little"))]
fn it_listens_on_the_loopback_address_alone() {
    let served = Served::start(&Desk::new(), "");
    let port: u16 = served.host.split_once(':').unwrap().1.parse().unwrap();
    let sockets = std::fs::read_to_string("/proc/net/tcp").unwrap();
    // The local address and port, no peer, and the state of listening.
    assert!(sockets.contains(&format!(" 0100007F:{port:04X} 00000000:0000 0A ")));
}

#[test]
fn a_request_that_is_too_large_or_malformed_is_refused() {
    let served = Served::start(&Desk::new(), "");
    assert_eq!(served.post("analyse", &" ".repeat(4 << 20)).status, 413);
    // The answer does not wait for a body that would never end.
    assert_eq!(served.send("POST /api/analyse", &served.headers(usize::MAX), "").status, 413);
    let chunked = served.headers(0).replace("Content-Length: 0", "Transfer-Encoding: chunked");
    assert_eq!(served.send("POST /api/analyse", &chunked, "").status, 411);
    served.assert_refuses("analyse", json!({ "text": ";".repeat(2 << 20) }), "1 MiB");
    for body in ["", "{", "{\"text\": 5}", &"[".repeat(10_000)] {
        assert_eq!(served.post("analyse", body).status, 400);
    }
    assert_eq!(served.ask("analyse", json!({ "text": "beep" }))["isRunnable"], true);
}

#[test]
fn saving_keeps_the_encoding_and_the_line_ends() {
    let desk = Desk::with(b"; gr\x9a\xa7e\rbeep\r");
    let served = Served::start(&desk, "main.logo");
    assert_eq!(served.ask("read", json!(null))["text"], "; größe\nbeep\n");
    let version = served.save("; größe\nwait 1\n");
    assert_eq!(desk.read("main.logo"), b"; gr\x9a\xa7e\rwait 1\r");
    served.assert_refuses("save", json!({ "text": "; 猫", "version": version }), "has no `猫`");
    served.assert_refuses("save", json!({ "text": "beep\u{1}", "version": version }), "binary");
    assert_eq!(desk.read("main.logo"), b"; gr\x9a\xa7e\rwait 1\r");
    assert_eq!(std::fs::read_dir(desk.path()).unwrap().count(), 1);
}

#[test]
fn saving_never_replaces_a_change_made_elsewhere() {
    let desk = Desk::new();
    let served = Served::start(&desk, "new.logo");
    let version = served.save("beep");
    assert_eq!(desk.read("new.logo"), b"beep");
    desk.write("new.logo", "wait");
    for stale in [version, json!(null)] {
        assert_eq!(served.ask("save", json!({ "text": "mine", "version": stale })), json!(null));
    }
    assert_eq!(desk.read("new.logo"), b"wait");
    Served::start(&desk, "").assert_refuses("save", json!({ "text": "beep" }), "no file");
}

#[test]
fn a_file_that_cannot_be_edited_or_a_port_in_use_is_refused_at_the_start() {
    let desk = Desk::with("%PDF-1.4");
    desk.run("serve --no-open main.logo").assert_refused(1, "PDF");
    desk.run("serve --no-open .").assert_refused(2, "is a folder");
    desk.run("serve --no-open -").assert_refused(2, "Name a plain file");
    desk.run("serve --no-open nowhere/new.logo").assert_refused(2, "there is no file");
    let served = Served::start(&desk, "");
    let (_, port) = served.host.split_once(':').unwrap();
    desk.run(&format!("serve --no-open --port {port}")).assert_refused(2, "cannot listen");
}

#[test]
fn a_dialect_file_is_read_only_if_it_is_named_at_the_start() {
    let desk = Desk::new();
    for name in ["blink.logo", "ladybird.toml"] {
        desk.write(name, std::fs::read(root().join("examples/dialect").join(name)).unwrap());
    }
    let program = json!({ "text": String::from_utf8(desk.read("blink.logo")).unwrap() });
    let known = Served::start(&desk, "blink.logo").ask("analyse", program.clone());
    assert_eq!((&known["board"], &known["messages"]), (&json!("ladybird.toml"), &json!([])));

    let served = Served::start(&desk, "");
    let unknown = served.ask("analyse", program.clone());
    assert_eq!(unknown["messages"][0]["message"], "the page has no board called `ladybird.toml`");
    served.assert_refuses("download", json!({ "program": program, "kind": "chirp" }), "no board");
}

#[test]
fn a_download_is_what_the_command_writes() {
    let text = "; target: bluedot\nto main chirp chirp end to chirp beep wait 2 + 3 end";
    let desk = Desk::with(text);
    let served = Served::start(&desk, "main.logo");
    for (small, flag) in [(false, "-O0"), (true, "-Os")] {
        let request = json!({ "program": { "text": text, "small": small }, "kind": "chirp" });
        desk.run(&format!("main.logo {flag}")).output();
        assert_eq!(bytes(&served.ask("download", request)), desk.read("main.chrp"));
    }
    let wrong = json!({ "program": { "text": "beeep" }, "kind": "arduino" });
    served.assert_refuses("download", wrong, "has an error");
}

#[test]
fn the_saved_presses_repeat_the_run_at_the_command_line() {
    let text = "when [switcha] [display random]\n\
                loop [if newir? [send ir + sensorb] if sensorb > 99 [a, onfor 1]]";
    let desk = Desk::with(text);
    let served = Served::start(&desk, "main.logo");
    let (run, mut lines) = (served.run(text), Vec::new());
    served.assert_refuses("presses", json!({ "run": run }), "no input has changed");
    let changes = [("switcha", 1), ("ir", 5), ("ir", 5), ("switcha", 0), ("sensorb", 200)];
    for (input, value) in changes.into_iter().chain([("switcha", 1)]) {
        let action = json!({ "kind": "set", "input": input, "value": value });
        let frame = served.ask("advance", json!({ "run": run, "actions": [action], "ms": 333 }));
        lines.extend(frame["events"].as_array().unwrap().iter().map(|event| {
            let (ms, text) = (event["ms"].as_u64().unwrap(), event["text"].as_str().unwrap());
            format!("{:>4}.{:03} s  {text}", ms / 1000, ms % 1000)
        }));
    }
    lines.push("   1.998 s  still running when the time is up".to_owned());

    let presses = served.ask("presses", json!({ "run": run }));
    desk.write(presses["name"].as_str().unwrap(), bytes(&presses));
    let command = presses["command"].as_str().unwrap().strip_prefix("logoc ").unwrap();
    assert_eq!(desk.run(command).output().lines().collect::<Vec<_>>(), lines);
}

#[test]
fn a_step_is_bounded_and_old_runs_are_forgotten() {
    let served = Served::start(&Desk::new(), "");
    let run = served.run("global [n]\nloop [repeat 30000 [repeat 30000 [setn n + 1]]]");
    let step = json!({ "run": run, "actions": [], "ms": u64::MAX });
    let frame = served.ask("advance", step.clone());
    assert_eq!((&frame["ms"], &frame["isRunning"]), (&json!(0), &json!(true)));
    for _ in 0..16 {
        served.run("beep");
    }
    served.assert_refuses("advance", step, "too old");
}
