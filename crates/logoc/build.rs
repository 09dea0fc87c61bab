//! Links the command statically on GNU/Linux, where loading three shared libraries takes up to a
//! quarter of a whole compilation's time. The library is not affected.
//!
//! The usual way is `-C target-feature=+crt-static`, but Cargo cannot set that for one binary, and
//! procedural macros do not build with it. So the linker gets a folder in which each system
//! library's name leads to its static archive. If a trial program does not work that way, as where
//! the archives are not installed, the command is linked as usual.

#![allow(clippy::disallowed_methods, clippy::print_stdout, reason = "this is how Cargo is told")]

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, io};

/// The libraries that rustc asks for, and the archives that stand for each.
const ARCHIVES: [(&str, &[&str]); 7] = [
    ("c", &["c", "gcc_eh", "gcc"]),
    ("dl", &["dl"]),
    ("gcc_s", &["gcc_eh"]),
    ("m", &["m"]),
    ("pthread", &["pthread"]),
    ("rt", &["rt"]),
    ("util", &["util"]),
];

/// It uses the parts of the C library that a wrong link would break first.
const TRIAL: &str = "
    fn main() {
        let work = || std::hint::black_box(8_f64).log2();
        assert_eq!(std::thread::spawn(work).join().ok(), Some(3.0));
    }";

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    if !is_plain_build_of_the_command() {
        return Ok(());
    }
    let folder = PathBuf::from(variable("OUT_DIR"));
    for (library, archives) in ARCHIVES {
        let files: Vec<_> = archives.iter().map(|name| format!("-l:lib{name}.a")).collect();
        fs::write(folder.join(format!("lib{library}.so")), format!("GROUP({})", files.join(" ")))?;
    }
    let arguments = ["-static-pie".to_owned(), format!("-L{}", folder.display())];
    if trial_works(&folder, &arguments)? {
        for argument in arguments {
            println!("cargo::rustc-link-arg-bins={argument}");
        }
    }
    Ok(())
}

/// Whoever cross-compiles, or sets flags or a linker, also decides how to link.
fn is_plain_build_of_the_command() -> bool {
    !variable("CARGO_FEATURE_CLI").is_empty()
        && variable("TARGET").ends_with("-linux-gnu")
        && variable("TARGET") == variable("HOST")
        && variable("CARGO_ENCODED_RUSTFLAGS").is_empty()
        && variable("RUSTC_LINKER").is_empty()
}

fn trial_works(folder: &Path, link_arguments: &[String]) -> io::Result<bool> {
    let (source, program) = (folder.join("trial.rs"), folder.join("trial"));
    fs::write(&source, TRIAL)?;
    let mut compiler = Command::new(variable("RUSTC"));
    compiler.arg(&source).arg("-o").arg(&program);
    compiler.args(link_arguments.iter().map(|argument| format!("-Clink-arg={argument}")));
    Ok(succeeds(&mut compiler) && succeeds(&mut Command::new(program)))
}

fn succeeds(command: &mut Command) -> bool {
    command.output().is_ok_and(|output| output.status.success())
}

/// What Cargo has set `name` to, or nothing.
fn variable(name: &str) -> String {
    env::var(name).unwrap_or_default()
}
