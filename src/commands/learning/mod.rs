//! The commands that learn from treebanks, and the options that they share.

mod draft;
pub mod induce;
pub mod train;

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::Instant;

use valenz_dg::conllu::Reader;
use valenz_dg::treebank::{Progress, Training, Treebank};
use valenz_text::Lines;

use crate::outcome::Error;
use crate::terminal;
use draft::Draft;

#[derive(clap::Args)]
struct LearningArgs {
    /// CoNLL-U files, plain or compressed with gzip; - for standard input
    #[arg(required = true, value_name = "TREEBANK")]
    treebanks: Vec<PathBuf>,

    /// Passes over the treebanks [default: fewer for larger ones]
    #[arg(long, value_name = "N")]
    epochs: Option<NonZeroUsize>,

    /// The same seed gives the same result
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,

    /// Report faulty sentences and go on without them
    #[arg(long)]
    skip_bad: bool,

    /// Show no progress
    #[arg(short, long)]
    quiet: bool,
}

impl LearningArgs {
    /// Makes sure that the result can be written, before the work begins.
    fn check(&self, output: &Path) -> Result<(), Error> {
        let is_output = |path: &PathBuf| {
            path.canonicalize().is_ok_and(|path| output.canonicalize().is_ok_and(|o| o == path))
        };
        if output.is_dir() || output.file_name().is_none() {
            return Err(Error::usage("--output must name a file"));
        } else if self.treebanks.iter().any(is_output) {
            return Err(Error::usage("--output names one of the treebanks"));
        }
        Draft::write(output, &[])?;
        Ok(())
    }

    /// Reads the files as plain text.
    fn read_lines(&self, output: &Path) -> Result<Vec<String>, Error> {
        self.check(output)?;
        let mut lines = Vec::new();
        for path in &self.treebanks {
            for line in Lines::open(path)? {
                lines.push(line?.text);
            }
        }
        self.note(format!("{} lines", lines.len()));
        Ok(lines)
    }

    fn read(&self, output: &Path) -> Result<Treebank, Error> {
        self.check(output)?;
        let mut treebank = Treebank::default();
        for path in &self.treebanks {
            for record in Reader::open(path)? {
                match record.and_then(|record| treebank.add(&record)) {
                    Err(error) if self.skip_bad && error.line().is_some() => {
                        terminal::note(&format_args!("skipped: {error}"));
                    }
                    result => result?,
                }
            }
        }
        let (sentences, words) = (treebank.sentence_count(), treebank.word_count());
        self.note(format!("{sentences} sentences, {words} words"));
        Ok(treebank)
    }

    fn training(&self) -> Training {
        let mut training = Training::default();
        (training.epochs, training.seed) = (self.epochs.map(NonZeroUsize::get), self.seed);
        training
    }

    /// Reports on passes that begin now.
    fn progress(&self) -> impl FnMut(Progress) {
        let start = Instant::now();
        move |Progress { epoch, epochs, loss, .. }| {
            let left = start.elapsed().as_secs_f64() * (epochs - epoch) as f64 / epoch as f64;
            if epoch.is_multiple_of(epochs.div_ceil(30)) || epoch == epochs {
                self.note(format!("epoch {epoch} of {epochs}: loss {loss:.3}, {left:.0} s to go"));
            }
        }
    }

    fn note(&self, line: String) {
        if !self.quiet {
            terminal::note(&line);
        }
    }
}
