//! The files of the page, which are built into the binary.

/// Pairs the name of each file of `page/` with its text.
macro_rules! page_files {
    ($($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/page/", $name)))),*]
    };
}

const FILES: &[(&str, &str)] = page_files![
    "index.html",
    "icon.svg",
    "styles/base.css",
    "styles/editor.css",
    "styles/panels.css",
    "styles/run.css",
    "api.js",
    "dialogs.js",
    "dom.js",
    "downloads.js",
    "examples.js",
    "main.js",
    "messages.js",
    "program.js",
    "saving.js",
    "tabs.js",
    "editor/code.js",
    "editor/completion.js",
    "editor/editor.js",
    "editor/history.js",
    "editor/pane.js",
    "panels/bytecode.js",
    "panels/port.js",
    "panels/result.js",
    "panels/verdict.js",
    "panels/words.js",
    "run/chart.js",
    "run/inputs.js",
    "run/inspector.js",
    "run/log.js",
    "run/outputs.js",
    "run/panel.js",
    "run/runner.js",
    "run/speaker.js",
];

/// The media type and the text of the file at `path`.
pub fn find(path: &str) -> Option<(&'static str, &'static str)> {
    let wanted = if path == "/" { "index.html" } else { path.strip_prefix('/')? };
    let &(name, text) = FILES.iter().find(|(name, _)| *name == wanted)?;
    let media_type = match name.rsplit_once('.')?.1 {
        "html" => "text/html; charset=utf-8",
        "css" => "text/css; charset=utf-8",
        "svg" => "image/svg+xml",
        _ => "text/javascript; charset=utf-8",
    };
    Some((media_type, text))
}
