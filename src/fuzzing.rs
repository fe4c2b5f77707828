//! What the targets under fuzz/ run. Each panics if a promise is broken.

use crate::decode::decode;
use crate::grading::{Gradebook, HandedIn, Paper, archive};
use crate::halt;
use crate::render::scores::Score;
use crate::render::screen::View;
use crate::render::{Failure, Terminal, export, json};
use crate::syntax::{self, Command, Entry, Export, Figure, Refusal, Source, Version};
use crate::workbench::assignment::grade::Presence;
use crate::workbench::assignment::submission;
use crate::workbench::{Body, Reply, Sheet, Workbench};

/// Long work is no fault, but it would slow the fuzzer down.
const EFFORT: u64 = 30_000;
const NARROW: Terminal = Terminal { width: Some(40), colour: false, ascii: true };

fn assert_printable(text: &str) {
    assert!(!text.contains(|c: char| c.is_control() && c != '\n'), "{text:?}");
}

fn show(refusal: Refusal, source: &Source) {
    assert_printable(&NARROW.write(&Failure::new(refusal, source, None, None).blocks(40)));
}

/// Reads one command. It is refused at a place, or its plain form reads back as itself.
pub fn command(text: &str) {
    let source = Source { text: text.to_string(), line: 1 };
    let mut bench = Workbench::default();
    for declaration in ["ac + plus", "const nil"] {
        assert!(bench.run(declaration).is_ok());
    }
    match bench.parse(text) {
        Err(refusal) => show(refusal, &source),
        // A file's name may hold both kinds of quote.
        Ok(first) if matches!(first.command, Command::Outside(_)) => {}
        Ok(first) => {
            let plain = first.command.to_string();
            let second = bench.parse(&plain).unwrap_or_else(|refusal| panic!("{refusal}"));
            assert_eq!(plain, second.command.to_string());
            if let (Command::Open(one, _), Command::Open(other, _)) =
                (first.command, second.command)
            {
                assert!(one.constraints == other.constraints && one.protected == other.protected);
            }
        }
    }
}

fn run(text: &str, on_refusal: impl Fn(Refusal, &Source)) -> Workbench {
    let mut bench = Workbench::default();
    let version = Version::of(text).unwrap_or_default().unwrap_or_default();
    for entry in syntax::split(text) {
        match entry {
            Entry::Blank => bench.blank(),
            Entry::Comment(comment) => bench.comment(&comment),
            Entry::Command(source) => match bench
                .parse(&source.text)
                .and_then(|parsed| bench.keep(parsed.within(version)))
            {
                Err(refusal) => {
                    // If the effort has run out, that is the reason, and this ends the run.
                    halt::tick();
                    on_refusal(refusal, &source);
                }
                Ok(kept) => {
                    assert_printable(&NARROW.write(&View::new(9, true).kept(&kept)));
                    let object = json::Writer::new().kept(&kept, 9);
                    assert!(serde_json::from_slice::<serde::de::IgnoredAny>(&object).is_ok());
                }
            },
        }
        halt::tick();
    }
    bench
}

fn tree(bench: &Workbench) -> Option<Vec<u8>> {
    let mut writer = json::Writer::new();
    let tree = bench.open()?.tree.clone();
    writer.reply(&Reply::new(Body::Tree(tree, syntax::TreeView::All, 0)), 9);
    Some(writer.bytes)
}

/// Sets a text as a sheet and hands it in. Each of its questions is then found in it.
fn sheet(text: &str) {
    let Ok(sheet) = Sheet::read(text, None, Version::default()) else { return };
    export::handout(&sheet, true);
    let submission = submission::replay(text, &|| None);
    halt::tick();
    for (grade, item) in submission.grades(Some(&sheet.items)).iter().zip(&sheet.items) {
        let is_found = grade.presence == Presence::Same;
        assert!(
            is_found || sheet.is_personal() || !submission.faults.is_empty(),
            "{}",
            item.question
        );
    }
}

/// Loads a session file, shows and exports it, saves it, and loads that as the same tree. Then it is a sheet.
pub fn session(bytes: &[u8]) {
    halt::within(EFFORT, || {
        let bench = run(&decode(bytes), show);
        let latex = |figure| Export::Latex {
            figure: Some(figure),
            fragment: true,
            bare: false,
            here: false,
        };
        let figures = Figure::ALL.map(latex);
        for format in figures.into_iter().chain([Export::Dot, Export::Html, Export::Json]) {
            let _ = export::export(&bench, format);
        }
        let again = run(&bench.log.text(), |refusal, source| panic!("{}: {refusal}", source.text));
        assert!(tree(&bench) == tree(&again), "{}", bench.log.text());
    });
    halt::within(EFFORT, || sheet(&decode(bytes)));
}

/// Reads a class's zip, and fills a gradebook. With no grade to put in, that comes back as it was.
pub fn gradebook(bytes: &[u8]) {
    for paper in archive::papers("zip", bytes.to_vec()).unwrap_or_default() {
        let _ = paper.text();
    }
    let Ok(gradebook) = Gradebook::read("gradebook", bytes, None) else { return };
    assert_eq!(gradebook.fill(&[], &[], 1.0).bytes, bytes);
    let names = ["Participant_1_assignsubmission_file", "a_1_2_w", "Ann Lee"];
    let paper = |name: &str| Paper {
        path: name.into(),
        parts: vec![name.into()],
        origin: String::new(),
        read: None,
    };
    let class = HandedIn::of_class(names.map(paper).into(), Some(&gradebook));
    gradebook.fill(
        &class.hand_ins,
        &names.map(|_| Score { was_read: true, ..Score::default() }),
        1.0,
    );
}

#[cfg(test)]
mod tests {
    use crate::reference::library;

    #[test]
    fn a_gradebook_that_is_cut_short_anywhere_is_refused_or_kept() {
        let canvas = "Student;ID;A (1)\r\nPoints Possible;;1,5\r\n\"Lee; Ann\";1;\r\n";
        let moodle = "\u{feff}Identifier,Grade,Maximum\nParticipant 1,\"\",2\n";
        for file in [canvas, moodle] {
            for end in 0..=file.len() {
                super::gradebook(&file.as_bytes()[..end]);
            }
        }
    }

    #[test]
    fn every_example_in_the_catalogue_prints_itself() {
        let examples = crate::syntax::catalog::COMMANDS.iter().flat_map(|spec| spec.example);
        examples.for_each(|example| super::command(example));
    }

    /// The bundled sessions are also the corpus to start a fuzzer from.
    #[test]
    fn the_bundled_sessions_keep_the_promises() {
        let examples = library::examples().into_iter().map(|(_, text)| text);
        for text in examples
            .chain(["3", "12", "deriving", "resolving"].map(|name| library::lesson(name).unwrap()))
        {
            text.lines().for_each(super::command);
            super::session(text.as_bytes());
        }
    }
}
