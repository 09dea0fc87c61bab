//! The language server, over its standard input and output.

use std::io::BufReader;
use std::process::{Child, ChildStdout, Stdio};

use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};

use crate::support::{Desk, examples, logoc, root};

const URI: &str = "file:///nowhere/main.logo";

struct Editor {
    server: Child,
    replies: BufReader<ChildStdout>,
    capabilities: Value,
    uri: String,
}

impl Editor {
    fn start() -> Self {
        let mut server =
            logoc(&root(), "lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let replies = BufReader::new(server.stdout.take().unwrap());
        let mut editor = Self { server, replies, capabilities: Value::Null, uri: URI.into() };
        let own = json!({ "textDocument": { "codeAction": { "codeActionLiteralSupport": {} } } });
        editor.capabilities =
            editor.ask("initialize", json!({ "capabilities": own })).unwrap()["capabilities"]
                .take();
        editor.send(Notification::new("initialized".into(), json!({})));
        editor
    }

    fn send(&mut self, message: impl Into<Message>) {
        message.into().write(self.server.stdin.as_mut().unwrap()).unwrap();
    }

    fn ask(&mut self, method: &str, params: Value) -> Result<Value, String> {
        self.send(Request::new(1.into(), method.into(), params));
        let Some(Message::Response(response)) = Message::read(&mut self.replies).unwrap() else {
            panic!("no response")
        };
        response.response_result.map_err(|error| error.message)
    }

    /// Asks about a place in the open file.
    fn at(
        &mut self,
        method: &str,
        line: usize,
        character: usize,
        name: &str,
    ) -> Result<Value, String> {
        let position = json!({ "line": line, "character": character });
        let range = json!({ "start": position, "end": { "line": 99, "character": 0 } });
        let params = json!({
            "textDocument": { "uri": self.uri },
            "position": position,
            "range": range,
            "newName": name,
        });
        self.ask(&format!("textDocument/{method}"), params)
    }

    /// Replaces the text of the file, and gives its diagnostics.
    fn type_in(&mut self, text: &str) -> Value {
        let document = json!({ "uri": self.uri, "version": 1 });
        let change = json!({ "textDocument": document, "contentChanges": [{ "text": text }] });
        self.send(Notification::new("textDocument/didChange".into(), change));
        let Some(Message::Notification(mut published)) = Message::read(&mut self.replies).unwrap()
        else {
            panic!("no diagnostics")
        };
        assert_eq!(published.params["uri"], self.uri);
        published.params["diagnostics"].take()
    }

    fn quit(mut self) {
        self.ask("shutdown", Value::Null).unwrap();
        self.send(Notification::new("exit".into(), Value::Null));
        assert!(self.server.wait().unwrap().success());
    }
}

fn range(line: usize, start: usize, end: usize) -> Value {
    let [start, end] = [start, end].map(|at| json!({ "line": line, "character": at }));
    json!({ "start": start, "end": end })
}

fn each<'a>(list: &'a Value, field: &str) -> Vec<&'a Value> {
    list.as_array().unwrap().iter().map(|item| &item[field]).collect()
}

#[test]
fn diagnostics_and_fixes_count_in_utf16_and_follow_the_target_line() {
    let mut editor = Editor::start();
    let diagnostics = editor.type_in("to 𝒜ö end\r\nto main 𝒜ö beeep end");
    assert_eq!(each(&diagnostics, "range"), [&range(1, 12, 17)]);
    let fixes = editor.at("codeAction", 1, 13, "").unwrap();
    assert_eq!(
        fixes[0]["edit"]["changes"][URI],
        json!([{ "range": range(1, 12, 17), "newText": "beep" }])
    );

    assert_eq!(each(&editor.type_in("toggle"), "code"), ["other-dialect"]);
    assert_eq!(editor.type_in("; target: handylogo\ntoggle"), json!([]));
    assert_eq!(each(&editor.type_in("; target: gone.toml\ntoggle"), "code"), ["cannot-read"]);
    editor.quit();
}

#[test]
fn names_can_be_explained_found_and_renamed() {
    let mut editor = Editor::start();
    editor.type_in(
        "global [größe]\n; Grows a little.\nto grow :by\n  setgröße größe + :by\nend\nto main \
         grow 2 onfor 1 end\n",
    );
    let mut hover = |line, character| {
        editor.at("hover", line, character, "").unwrap()["contents"]["value"].to_string()
    };
    assert!(hover(5, 9).contains("Grows a little.") && hover(5, 9).contains("11 bytes"));
    assert!(hover(5, 16).contains("onfor tenths"));
    assert_eq!(editor.at("definition", 3, 4, "").unwrap()["range"], range(0, 8, 13));
    assert_eq!(editor.at("definition", 3, 20, "").unwrap()["range"], range(2, 8, 11));

    for (character, typed) in [(12, "size"), (4, "setsize")] {
        let edits = editor.at("rename", 3, character, typed).unwrap();
        assert_eq!(each(&edits["changes"][URI], "newText"), ["size", "setsize", "size"]);
    }
    assert_eq!(editor.at("rename", 3, 12, "power"), Err("`power` is taken".into()));
    assert!(editor.at("rename", 5, 16, "run").is_err());

    let completions = editor.at("completion", 3, 20, "").unwrap();
    assert!(
        [":by", "setgröße", "grow", "waituntil"]
            .iter()
            .all(|word| each(&completions, "label").contains(&&json!(word)))
    );
    assert_eq!(
        each(&editor.at("documentSymbol", 0, 0, "").unwrap(), "name"),
        ["größe", "grow", "main"]
    );
    assert_eq!(each(&editor.at("inlayHint", 0, 0, "").unwrap(), "label"), ["11 bytes", "9 bytes"]);

    // The part that is split off the long block adds a call, a count and a `stop`.
    editor.type_in(&format!("to main repeat 2 [{}] end", "beep wait 1 ".repeat(100)));
    assert_eq!(each(&editor.at("inlayHint", 0, 0, "").unwrap(), "label"), ["412 bytes"]);
    editor.quit();
}

#[test]
fn colouring_and_formatting() {
    let mut editor = Editor::start();
    editor.type_in("to é\nif 1 + 2 [é] ; x\nend");
    let legend = editor.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"].clone();
    let data: Vec<usize> =
        serde_json::from_value(editor.at("semanticTokens/full", 0, 0, "").unwrap()["data"].take())
            .unwrap();
    let tokens: Vec<_> = data
        .chunks(5)
        .map(|token| format!("{} {}", legend[token[3]].as_str().unwrap(), token[2]))
        .collect();
    assert_eq!(
        tokens.join(", "),
        "keyword 2, function 1, keyword 2, number 1, operator 1, number 1, function 1, comment 3, \
         keyword 3"
    );
    assert_eq!(
        editor.at("formatting", 0, 0, "").unwrap()[0]["newText"],
        "to é\n  if 1 + 2 [é] ; x\nend\n"
    );
    editor.quit();
}

#[test]
fn a_half_typed_file_never_stops_it() {
    let (mut editor, mut random) = (Editor::start(), fastrand::Rng::with_seed(8));
    let methods = [
        "hover",
        "definition",
        "references",
        "codeAction",
        "documentSymbol",
        "formatting",
        "inlayHint",
        "semanticTokens/full",
    ];
    for text in examples().iter().map(|path| std::fs::read_to_string(path).unwrap()) {
        for _ in 0..15 {
            let cut = random.usize(..text.len());
            editor.type_in(&format!("{}{}", &text[..cut], &text[random.usize(cut..=text.len())..]));
            let (line, character) = (random.usize(..40), random.usize(..20));
            let _ = editor.at("rename", line, character, "other");
            for method in methods.into_iter().chain(random.bool().then_some("completion")) {
                assert!(editor.at(method, line, character, "").is_ok(), "{method}");
            }
        }
    }
    assert!(editor.ask("textDocument/hover", json!({ "nonsense": 1 })).is_err());
    editor.quit();
}

#[cfg(unix)]
#[test]
fn a_uri_may_hold_raw_brackets_spaces_and_accents() {
    let desk = Desk::new();
    desk.write("année [7]/mine.toml", "format = 1\nextends = \"handylogo\"\nname = \"mine\"\n");
    let mut editor = Editor::start();
    for folder in ["année [7]", "ann%C3%A9e%20[7]"] {
        let uri = format!("file://{}/{folder}/my dance.logo", desk.path().display());
        editor.uri = uri.clone();
        assert_eq!(editor.type_in("; target: mine.toml\nto main toggle end"), json!([]));
        assert_eq!(editor.at("definition", 1, 4, "").unwrap()["uri"], uri);
        assert!(editor.at("rename", 1, 4, "go").unwrap()["changes"][&uri].is_array());
    }
    editor.quit();
}

#[test]
fn damaged_json_is_answered_and_leaving_without_shutdown_is_status_one() {
    let frame = |body: &str| format!("Content-Length: {}\r\n\r\n{body}", body.len());
    let messages =
        [r#"{"id": 1, "#, r#"{"id": 2, "method": "initialize"}"#, r#"{"method": "exit"}"#];
    let ran = Desk::new().pipe(&messages.map(frame).concat(), "lsp");
    ran.assert_refused(1, "without asking for `shutdown`");
    let body = |frame: &str| serde_json::from_str(frame.split_once("\r\n\r\n").unwrap().1).unwrap();
    let replies: Value = ran.stdout.split("Content-Length").skip(1).map::<Value, _>(body).collect();
    assert_eq!(each(&replies, "id"), [&json!(null), &json!(2)]);
    assert_eq!(replies[0]["error"]["code"], -32700);
}
