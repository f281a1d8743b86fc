//! `petriveil completions` and `petriveil man`.

use clap::{Args, CommandFactory};
use clap_complete::Shell;

use super::console::Console;
use super::{Arguments, Status};

/// Print a script that completes commands and flags in a shell
#[derive(Args)]
#[command(after_help = "Example:\n  petriveil completions bash > ~/.local/share/bash-completion/completions/petriveil")]
pub struct Completions {
    /// The shell to write it for
    shell: Shell,
}

impl Completions {
    pub(super) fn run(&self, console: &mut Console) -> Status {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Arguments::command(), "petriveil", &mut script);
        console.print(&String::from_utf8_lossy(&script));
        Status::Done
    }
}

/// Print a manual page, in roff
#[derive(Args)]
#[command(after_help = "Examples:\n  petriveil man | man -l -\n  petriveil man check > petriveil-check.1")]
pub struct Man {
    /// The command whose page to write, in place of the overview
    command: Option<String>,
}

impl Man {
    pub(super) fn run(&self, console: &mut Console) -> Status {
        let mut root = Arguments::command().disable_help_subcommand(true);
        root.build();
        let Some(command) = self.command.as_ref().map_or(Some(&root), |name| root.find_subcommand(name)) else {
            let known: Vec<&str> = root.get_subcommands().map(clap::Command::get_name).collect();
            console.eprint(&format!("error: no such command; the commands are {}\n", known.join(", ")));
            return Status::BadInput;
        };
        let mut page = Vec::new();
        // Writing to a vector cannot fail.
        _ = clap_mangen::Man::new(command.clone()).render(&mut page);
        console.print(&String::from_utf8_lossy(&page));
        Status::Done
    }
}
