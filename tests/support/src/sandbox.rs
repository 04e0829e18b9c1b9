//! A temporary folder to run commands in.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::{Value, json};

use crate::Client;

/// A developer's own log level must not change what the commands print.
const LOG_VARIABLE: &str = "OFFSIDE_LOG";

pub struct Sandbox {
    program: PathBuf,
    root: PathBuf,
    _folder: tempfile::TempDir,
}

/// The result of running a command to its end.
#[derive(Debug)]
pub struct Run {
    /// The exit status, or -1 if a signal ended the command.
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    pub fn of(mut command: Command, input: &[u8]) -> Run {
        let mut child = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        // A command that rejects its arguments does not read its input.
        let _ = child.stdin.take().unwrap().write_all(input);
        let output = child.wait_with_output().unwrap();
        Run {
            status: output.status.code().unwrap_or(-1),
            stdout: String::from_utf8_lossy(&output.stdout).into_owned(),
            stderr: String::from_utf8_lossy(&output.stderr).into_owned(),
        }
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|_| panic!("no JSON in {self:?}"))
    }
}

impl Sandbox {
    pub fn new(program: impl Into<PathBuf>) -> Sandbox {
        let folder = tempfile::Builder::new().prefix("offside-").tempdir().unwrap();
        Sandbox {
            program: program.into(),
            root: folder.path().canonicalize().unwrap(),
            _folder: folder,
        }
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.root.join(name)
    }

    pub fn uri(&self, name: &str) -> String {
        url::Url::from_file_path(self.path(name)).unwrap().into()
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(&self.program);
        command.args(arguments).current_dir(&self.root).env_remove(LOG_VARIABLE);
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Run {
        self.run_with_input(arguments, "")
    }

    pub fn run_with_input(&self, arguments: &[&str], input: impl AsRef<[u8]>) -> Run {
        Run::of(self.command(arguments), input.as_ref())
    }

    /// Runs with at most 2 GiB of address space and a minute of processor time.
    pub fn run_capped(&self, arguments: &[&str]) -> Run {
        let mut shell = Command::new("sh");
        shell.args(["-c", "ulimit -v 2097152 && ulimit -t 60 && exec \"$@\"", "sh"]);
        shell.arg(&self.program).args(arguments).current_dir(&self.root).env_remove(LOG_VARIABLE);
        Run::of(shell, b"")
    }

    /// Starts a server with this folder as its workspace. The server pushes diagnostics.
    pub fn editor(&self) -> Client<'_> {
        self.editor_with(json!({}))
    }

    /// Like [`Sandbox::editor`]. See [`Client::initialize`] for `overrides`.
    pub fn editor_with(&self, overrides: Value) -> Client<'_> {
        let mut command = self.command(&["lsp", "--stdio"]);
        // The test's output shows panics, but not the warnings that bad input provokes.
        command.env(LOG_VARIABLE, "error");
        let mut client = Client::start(self, command);
        client.initialize(overrides);
        client
    }
}
