//! Text tagged with what it means. A writer decides how that looks.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Plain,
    Quiet,
    Strong,
    /// Something that can be typed.
    Code,
    Rule,
    Redex,
    /// What the last move made.
    Made,
    Cursor,
    Variable,
    Protected,
    Open,
    Success,
    Doomed,
    Failure,
    Cut,
}

#[derive(Clone)]
pub struct Piece {
    pub text: String,
    pub style: Style,
    /// A name that the user chose, which no writer may respell.
    pub is_name: bool,
    /// Whether it is notation, which a page sets as mathematics.
    pub is_math: bool,
    /// In a redex, which of the marks it is under or, in the explorer, which move a click on it means.
    pub about: Option<usize>,
}

#[derive(Clone, Default)]
pub struct Text(pub Vec<Piece>);

/// What a row is, for a writer that sets these apart.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum RowKind {
    #[default]
    Plain,
    /// A comment of a session that is being replayed.
    Caption,
    /// A command that the student did not type.
    Echo,
    /// A line of input with a fault, and the carets under it. Both must keep their columns.
    Excerpt,
    Carets,
}

/// A line that may be wrapped.
#[derive(Clone, Default)]
pub struct Row {
    pub kind: RowKind,
    /// Stands before the first line, and is never wrapped.
    pub lead: Text,
    /// Stands before each later line, padded to the width of `lead`.
    pub hang: String,
    pub body: Text,
    /// Stands to the right, if there is room.
    pub tag: Text,
    /// The node or the move that a click on it means.
    pub about: Option<usize>,
    /// Whether a pane may cut the body short in place of wrapping it.
    pub may_be_cut: bool,
}

#[derive(Clone)]
pub enum Block {
    Blank,
    Row(Row),
    /// Rows whose bodies start in one column, as do their tags.
    Table(Vec<Row>),
    /// A table whose bodies are columns of numbers, with spaces between.
    Grid(Vec<Row>),
    Proof(ProofFigure),
    /// A rule, as a figure.
    Figure {
        above: String,
        below: String,
        name: String,
    },
}

/// A conclusion, tagged with its rule, and the proofs of its premises.
#[derive(Clone)]
pub struct ProofFigure {
    pub row: Row,
    /// The rule that concludes it, if one does.
    pub rule: Option<&'static str>,
    pub premises: Vec<ProofFigure>,
}

impl Text {
    pub fn new(style: Style, text: impl Into<String>) -> Self {
        Self::default().and(style, text)
    }

    pub fn plain(text: impl Into<String>) -> Self {
        Self::new(Style::Plain, text)
    }

    pub fn and(mut self, style: Style, text: impl Into<String>) -> Self {
        self.0.push(Piece {
            text: text.into(),
            style,
            is_name: false,
            is_math: false,
            about: None,
        });
        self
    }

    pub fn then(mut self, more: Text) -> Self {
        self.0.extend(more.0);
        self
    }

    pub fn push(&mut self, style: Style, text: &str, is_name: bool) {
        self.push_marked(style, text, is_name, None);
    }

    pub fn push_marked(&mut self, style: Style, text: &str, is_name: bool, about: Option<usize>) {
        match self.0.last_mut() {
            Some(last) if (last.style, last.is_name, last.about) == (style, is_name, about) => {
                last.text.push_str(text)
            }
            _ => {
                self.0.push(Piece { text: text.to_string(), style, is_name, is_math: false, about })
            }
        }
    }

    /// A sentence in which backquotes surround what can be typed.
    pub fn prose(sentence: &str) -> Self {
        let parts = sentence.split('`').enumerate();
        parts.fold(Self::default(), |text, (i, part)| match i % 2 {
            0 => text.and(Style::Plain, part),
            _ if i == sentence.matches('`').count() => text.and(Style::Plain, format!("`{part}")),
            _ => text.and(Style::Code, format!("`{part}`")),
        })
    }

    pub fn join(texts: impl IntoIterator<Item = Text>, separator: &str) -> Self {
        texts
            .into_iter()
            .reduce(|all, next| all.and(Style::Plain, separator).then(next))
            .unwrap_or_default()
    }

    pub fn into_math(mut self) -> Self {
        for piece in &mut self.0 {
            piece.is_math = true;
        }
        self
    }

    pub fn is_empty(&self) -> bool {
        self.0.iter().all(|span| span.text.is_empty())
    }

    /// The characters alone.
    pub fn bare(&self) -> String {
        self.0.iter().map(|span| span.text.as_str()).collect()
    }
}

impl Row {
    pub fn new(lead: Text, body: Text) -> Self {
        Self { lead, body, ..Self::default() }
    }

    pub fn indented(spaces: usize, body: Text) -> Self {
        Self::new(Text::plain(" ".repeat(spaces)), body)
    }

    pub fn tagged(self, tag: Text) -> Self {
        Self { tag, ..self }
    }
}

impl From<Text> for Block {
    fn from(body: Text) -> Self {
        Block::Row(Row::new(Text::default(), body))
    }
}

impl Block {
    pub fn prose(sentence: impl AsRef<str>) -> Self {
        Text::prose(sentence.as_ref()).into()
    }
}
