//! Standard output and standard error, in colour where that is welcome.

use std::fmt::{self, Display};
use std::io::{self, BufWriter, IsTerminal, StdoutLock, Write};
use std::sync::OnceLock;

use clap::builder::styling::{AnsiColor, Style};
use indicatif::ProgressBar;
pub use valenz_report::wording::counted;

pub const BOLD: Style = Style::new().bold();
pub const DIM: Style = Style::new().dimmed();
pub const LABEL: Style = AnsiColor::Cyan.on_default();
pub const BAD: Style = AnsiColor::Red.on_default().bold();

static BAR: OnceLock<ProgressBar> = OnceLock::new();

/// The one bar on standard error. A [`note`] goes above it.
pub fn progress_bar() -> ProgressBar {
    BAR.get_or_init(ProgressBar::no_length).clone()
}

/// Buffered standard output. Flush it at the end, so that a failure is noticed.
pub fn stdout() -> BufWriter<StdoutLock<'static>> {
    BufWriter::with_capacity(1 << 16, io::stdout().lock())
}

/// Prints an error to standard error.
pub fn report(error: &dyn Display) {
    note(&format_args!("{} {error}", Colours::of(&io::stderr()).paint(BAD, "error:")));
}

/// Prints a line to standard error. If that fails, there is nobody left to tell.
pub fn note(line: &dyn Display) {
    let write = || io::stderr().write_all(format!("{line}\n").as_bytes());
    let _ = BAR.get().map_or_else(write, |bar| bar.suspend(write));
}

/// Whether a stream gets colours.
#[derive(Clone, Copy)]
pub struct Colours(bool);

impl Colours {
    /// Only a terminal does, and only without `NO_COLOR`.
    pub fn of(stream: &impl IsTerminal) -> Self {
        let refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
            || std::env::var_os("TERM").is_some_and(|name| name == "dumb");
        Self(stream.is_terminal() && !refused)
    }

    /// `text` in a style. A width in the format string pads the text inside the colour.
    pub fn paint<T: Display>(self, style: Style, text: T) -> Painted<T> {
        Painted(if self.0 { style } else { Style::new() }, text)
    }
}

pub struct Painted<T>(Style, T);

impl<T: Display> Display for Painted<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.0)?;
        self.1.fmt(f)?;
        write!(f, "{:#}", self.0)
    }
}

/// The choice of `--format` in commands that draw nothing.
#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum PlainFormat {
    /// For people
    Text,
    /// One object a line
    Json,
}
