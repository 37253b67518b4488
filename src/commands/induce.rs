//! `valenz induce`

use std::fs::{self, File};
use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::Instant;

use valenz_dg::conllu::Reader;
use valenz_dg::treebank::{Progress, Training, Treebank};

use crate::outcome::{Error, Outcome, Status};
use crate::terminal;

/// Learn a weighted grammar from treebanks, for `parse -g FILE`
#[derive(clap::Args)]
#[command(after_help = "Example:
  valenz induce de_gsd-ud-train.conllu -o de.toml
  valenz parse -g de.toml \"Der Zug kam gestern zu spät.\"")]
pub struct Args {
    /// CoNLL-U files, plain or compressed with gzip; - for standard input
    #[arg(required = true, value_name = "TREEBANK")]
    treebanks: Vec<PathBuf>,

    /// The grammar to write; its scores go to FILE.weights
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,

    /// Passes over the treebanks [default: from 4 to 30, by their size]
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

pub fn run(args: &Args) -> Outcome {
    let name = args.output.file_name().and_then(|name| name.to_str());
    let name = name.filter(|_| !args.output.is_dir());
    let name = name.ok_or_else(|| Error::usage("--output must name a file"))?;
    let weights_name = format!("{name}.weights");
    let targets = [args.output.with_file_name(&weights_name), args.output.clone()];
    if let Ok(output) = args.output.canonicalize()
        && args.treebanks.iter().any(|path| path.canonicalize().is_ok_and(|path| path == output))
    {
        return Err(Error::usage("--output names one of the treebanks"));
    }
    // Find out before training whether the folder takes files.
    Draft::write(&args.output, &[])?;

    let treebank = read(args)?;
    let note = |line: String| (!args.quiet).then(|| terminal::note(&line));
    note(format!("{} sentences, {} words", treebank.sentence_count(), treebank.word_count()));
    let mut training = Training::default();
    (training.epochs, training.seed) = (args.epochs.map(NonZeroUsize::get), args.seed);
    let start = Instant::now();
    let weights = treebank.weights(&training, |Progress { epoch, epochs, loss, .. }| {
        let left = start.elapsed().as_secs_f64() * (epochs - epoch) as f64 / epoch as f64;
        if epoch.is_multiple_of(epochs.div_ceil(30)) || epoch == epochs {
            note(format!("epoch {epoch} of {epochs}: loss {loss:.3}, {left:.0} s to go"));
        }
    })?;
    let grammar = treebank.grammar(&weights_name);
    let drafts =
        [Draft::write(&targets[0], &weights)?, Draft::write(&targets[1], grammar.as_bytes())?];
    drafts.into_iter().try_for_each(Draft::publish)?;
    note(format!("wrote {} and {}", targets[1].display(), targets[0].display()));
    Ok(Status::Solved)
}

fn read(args: &Args) -> Result<Treebank, Error> {
    let mut treebank = Treebank::default();
    for path in &args.treebanks {
        for record in Reader::open(path)? {
            match record.and_then(|record| treebank.add(&record)) {
                Err(error) if args.skip_bad && error.line().is_some() => {
                    terminal::note(&format_args!("skipped: {error}"));
                }
                result => result?,
            }
        }
    }
    Ok(treebank)
}

/// A finished file under another name, which replaces its target in one step or else disappears.
struct Draft<'a> {
    path: PathBuf,
    target: &'a Path,
}

impl<'a> Draft<'a> {
    fn write(target: &'a Path, contents: &[u8]) -> io::Result<Self> {
        let mut path = target.as_os_str().to_owned();
        path.push(format!(".{}.tmp", std::process::id()));
        let draft = Self { path: path.into(), target };
        let write = |mut file: File| file.write_all(contents).and_then(|()| file.sync_all());
        File::create(&draft.path).and_then(write).map_err(|cause| draft.named(&cause))?;
        Ok(draft)
    }

    fn publish(self) -> io::Result<()> {
        fs::rename(&self.path, self.target).map_err(|cause| self.named(&cause))
    }

    fn named(&self, cause: &io::Error) -> io::Error {
        io::Error::other(format!("{}: {cause}", self.target.display()))
    }
}

impl Drop for Draft<'_> {
    fn drop(&mut self) {
        // After publishing there is nothing left to remove.
        let _ = fs::remove_file(&self.path);
    }
}
