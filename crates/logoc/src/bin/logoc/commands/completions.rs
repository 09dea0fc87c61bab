//! `logoc completions`
//!
//! clap's scripts expect a command as the first word. They are adjusted here to know that `build`
//! may be left out.

use clap::{Arg, Args, Command};
use clap_complete::Shell;

use crate::failure::Outcome;
use crate::session::{Session, print};

#[derive(Args)]
pub struct Completions {
    /// The shell
    shell: Shell,
}

impl Completions {
    pub fn execute(self, session: &Session) -> Outcome {
        let mut definition = (session.definition)()
            .mut_subcommands(|command| command.mut_args(without_colon_in_value_name));
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut definition, "logoc", &mut script);
        let script = String::from_utf8_lossy(&script);
        let commands: Vec<_> = definition.get_subcommands().map(Command::get_name).collect();
        print(match self.shell {
            Shell::Zsh => adjust_zsh(&script, &commands),
            Shell::Fish => adjust_fish(&script, &commands),
            _ => script.into_owned(),
        })
    }
}

/// zsh would take what follows a colon for a command to run.
fn without_colon_in_value_name(argument: Arg) -> Arg {
    let names = argument.get_value_names().unwrap_or_default();
    if names.iter().any(|name| name.contains(':')) {
        argument.value_name("VALUE")
    } else {
        argument
    }
}

fn adjust_zsh(script: &str, commands: &[&str]) -> String {
    const DISPATCH: &str = "    (logoc)\n";
    let default_to_build =
        format!("{DISPATCH}        [[ $line[1] == ({}) ]] || line[1]=build\n", commands.join("|"));
    script
        .replace(":: :_logoc_commands", ":: :{_logoc_commands; _files}")
        .replace(DISPATCH, &default_to_build)
        // With two colons, every word after the first file would count as a file.
        .replace("\n'*::", "\n'*:")
}

fn adjust_fish(script: &str, commands: &[&str]) -> String {
    const PARSE: &str = "argparse -s (__fish_logoc_global_optspecs) -- $cmd";
    // While an option's value is being typed the option has none, which argparse refuses.
    let script = script.replace(PARSE, &format!("{PARSE} 2>/dev/null\n    or {PARSE} value"));
    let commands = commands.join(" ");
    format!(
        "{script}
# With no command, logoc builds.
complete -c logoc -n __fish_logoc_needs_command -F
function __fish_logoc_using_subcommand
    set -l command (__fish_logoc_needs_command)
    test -n \"$command\"; or return 1
    contains -- $command[1] {commands}; or set command build
    contains -- $command[1] $argv
end
"
    )
}
