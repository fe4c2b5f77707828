//! Builds terms from the parts that the grammar finds, and refuses those that are ill-formed:
//! a name in two roles, a wrong number of arguments, a wrong sort, nesting past the limit.

use super::fault::{Checked, Span, refuse, refuse_nominal};

use crate::term::{
    Atom, BindingOrder, CONS, Compose, Culprit, DOT, IllSorted, NIL, Perm, Shape, Signature, Sorts,
    Symbol, System, Term, Theory, Var, Vocabulary,
};
use crate::tree::Notation;
use crate::words::{clip, count};
use itertools::Itertools;
use rustc_hash::FxHashMap;
use std::cell::{Cell, RefCell};

pub const MAX_NESTING: usize = 10_000;
const MAX_NOTES: usize = 5;

/// What gives a command its meaning.
#[derive(Clone, Copy)]
pub struct Scope<'s> {
    pub signature: &'s Signature,
    pub system: System,
    pub compose: Compose,
    pub binding_order: BindingOrder,
    /// The names and sorts of the problem that the command is about, if it is about one.
    pub about: Option<(&'s Vocabulary, &'s Sorts)>,
    /// That of the claims and answers of what is open.
    pub notation: Notation,
    /// Whether `X = Y, Y = a` in an answer is `{X/Y, Y/a}`, and no conjunction.
    pub equations_act_at_once: bool,
}

impl Scope<'_> {
    /// With the other order of `set bindings`.
    pub fn turned_round(self) -> Self {
        Self { binding_order: self.binding_order.other(), ..self }
    }
}

/// A term as it was read.
pub struct Read {
    pub term: Term,
    pub span: Span,
    pub nesting: usize,

    /// If it ends in an abstraction that no bracket closes, the body of that abstraction.
    pub open_body: Option<Span>,
    /// Whether it is an abstraction or an infix application, which plain notation may bracket.
    pub loose: bool,
    /// If it applies a free symbol, how many arguments were written.
    pub arguments: Option<usize>,
}

/// The state of reading one command.
pub struct Reader<'s> {
    pub scope: Scope<'s>,
    pub text: &'s str,
    pub recursion: Cell<usize>,
    /// How many permutations have been applied to terms that are no variables.
    pub evaluated: Cell<usize>,
    /// What each of those terms became.
    pub permuted_terms: RefCell<Vec<Term>>,
    /// The last permutation that was applied, and its term as it was before.
    pub permuted: RefCell<Option<(Perm, Term)>>,
    /// What the last permutation would be if its parts were composed in the other order.
    pub other_order: RefCell<Option<Perm>>,
    /// Whether a list of answers is being read, in which words such as `or` end a term.
    pub in_answers: Cell<bool>,
    /// Whether a claim is, in which only `or` does.
    pub in_claim: Cell<bool>,
    /// Whether there are lists, and whether each `_` is a variable of its own.
    pub in_program: Cell<bool>,
    pub in_logic: Cell<bool>,
    /// Whether a symbol has been read that version 2 of the format has not.
    pub needs_version_3: Cell<bool>,
    notes: RefCell<Vec<String>>,
    /// How often `_` has been read.
    pub underscores: Cell<usize>,
    /// The last chain such as `f a b`, and how it was read.
    pub chain: RefCell<Option<(Span, Term)>>,
    pub sorts: RefCell<Sorts>,
    pub typed_constraints: RefCell<Option<String>>,
    /// For each lower-case name, whether it is an atom.
    roles: RefCell<FxHashMap<&'static str, bool>>,
}

pub fn too_deep<T>(span: Span) -> Checked<T> {
    refuse(
        span,
        "This term is nested past the limit of 10,000 levels (each further component of a tuple \
         is a level).",
    )
}

impl<'s> Reader<'s> {
    pub fn new(scope: Scope<'s>, text: &'s str) -> Self {
        let sorts = scope.about.map(|(_, sorts)| sorts.clone()).unwrap_or_default().into();
        Self {
            scope,
            text,
            recursion: Cell::new(0),
            evaluated: Cell::new(0),
            permuted: RefCell::default(),
            other_order: RefCell::default(),
            permuted_terms: RefCell::default(),
            in_answers: Cell::new(false),
            in_claim: Cell::new(false),
            in_program: Cell::new(false),
            in_logic: Cell::new(false),
            needs_version_3: Cell::new(false),
            notes: RefCell::default(),
            underscores: Cell::new(0),
            chain: RefCell::default(),
            sorts,
            typed_constraints: RefCell::default(),
            roles: RefCell::default(),
        }
    }

    /// Adds a note on how the command was read, unless it is there or there are enough.
    pub fn note(&self, note: impl FnOnce() -> Option<String>) {
        let mut notes = self.notes.borrow_mut();
        let new =
            (notes.len() < MAX_NOTES).then(note).flatten().filter(|note| !notes.contains(note));
        notes.extend(new);
    }

    pub fn start_program(&self, is_logic: bool) {
        self.in_program.set(true);
        self.in_logic.set(is_logic);
    }

    pub fn into_notes(self) -> Vec<String> {
        if self.in_logic.get() {
            self.underscores.set(0);
        }
        self.note_habits();
        self.notes.into_inner()
    }

    pub fn quote(&self, span: Span) -> String {
        clip(&clip(&self.text[span.range(self.text)], 1000).split_whitespace().join(" "), 120)
    }

    pub fn theory(&self, f: Symbol) -> Theory {
        let in_problem = self.scope.about.and_then(|(names, _)| names.symbols.get(&f));
        in_problem.map_or_else(|| self.scope.signature.theory(f), |(theory, _)| *theory)
    }

    pub fn is_constant(&self, name: &str) -> bool {
        self.scope.signature.constants.contains(&Symbol::new(name))
    }

    fn take_role(&self, name: &'static str, is_atom: bool, span: Span) -> Checked<()> {
        let taken_in_problem = self.scope.about.is_some_and(|(names, _)| {
            if is_atom {
                names.symbols.contains_key(&Symbol::new(name))
            } else {
                names.atoms.contains(&Atom::new(name))
            }
        });
        if *self.roles.borrow_mut().entry(name).or_insert(is_atom) == is_atom && !taken_in_problem {
            return Ok(());
        }
        let advice = if is_atom {
            format!("For a constant write `{name}()`; for an atom choose another name.")
        } else {
            "Is a comma missing after it? Otherwise rename one of the two.".to_string()
        };
        refuse(span, format!("`{name}` is used both as an atom and as a function symbol. {advice}"))
    }

    /// Notes that `a` is used as an atom.
    pub fn use_atom(&self, (a, span): (Atom, Span)) -> Checked<Atom> {
        if self.is_textbook() {
            return refuse_nominal(span, "atoms, and so no freshness and no permutations");
        }
        if self.is_constant(a.text()) {
            return refuse(
                span,
                format!("`{a}` is declared a constant, and only an atom can stand here."),
            );
        }
        self.take_role(a.text(), true, span).map(|()| a)
    }

    /// Runs a check for sorts, and puts its complaint at the place of the culprit.
    pub fn sorted(
        &self,
        check: impl FnOnce(&mut Sorts, &Signature) -> Result<(), IllSorted>,
        place: impl FnOnce(Culprit) -> Span,
    ) -> Checked<()> {
        check(&mut self.sorts.borrow_mut(), self.scope.signature)
            .or_else(|ill| refuse(place(ill.culprit), ill.message))
    }

    fn read(&self, term: Term, span: Span, nesting: usize) -> Checked<Read> {
        if nesting > MAX_NESTING {
            return too_deep(span);
        }
        Ok(Read { term, span, nesting, open_body: None, loose: false, arguments: None })
    }

    pub fn atom(&self, (a, span): (Atom, Span)) -> Checked<Read> {
        self.read(Term::atom(self.use_atom((a, span))?), span, 0)
    }

    pub fn var(&self, x: Var, span: Span) -> Checked<Read> {
        self.underscores.update(|n| n + usize::from(x.text() == "_"));
        if self.in_logic.get() && x.text() == "_" {
            let unused = (self.underscores.get()..)
                .find(|n| !self.text.contains(Var::anonymous(*n).text()))
                .unwrap_or(0);
            self.underscores.set(unused);
            return self.read(Term::var(Var::anonymous(unused)), span, 0);
        }
        self.read(Term::var(x), span, 0)
    }

    /// `<r, s, t>`. With one component the brackets only group.
    pub fn tuple(&self, parts: &[Read], span: Span) -> Checked<Read> {
        let nesting = match parts {
            [only] if only.loose => only.nesting,
            _ => nesting_as_tuple(parts),
        };
        let arguments = if let [only] = parts { only.arguments } else { None };
        let tuple = Term::tuple(parts.iter().map(|part| part.term.clone()));
        Ok(Read { arguments, ..self.read(tuple, span, nesting)? })
    }

    pub fn abs(&self, binder: Atom, body: Read, start: Span) -> Checked<Read> {
        let read =
            self.read(Term::abs(binder, body.term), start.through(body.span), body.nesting + 1)?;
        Ok(Read { open_body: body.open_body.or(Some(body.span)), loose: true, ..read })
    }

    pub fn permuted(&self, pi: &Perm, target: Read, start: Span) -> Checked<Read> {
        let nesting = target.nesting + usize::from(target.term.depth() > 0);
        self.permuted.replace(Some((pi.clone(), target.term.clone())));
        let read = self.read(target.term.permute(pi), start.through(target.span), nesting)?;
        if !matches!(target.term.shape(), Shape::Susp(..)) {
            self.evaluated.update(|n| n + 1);
            self.permuted_terms.borrow_mut().push(read.term.clone());
        }
        Ok(Read { open_body: target.open_body, arguments: target.arguments, ..read })
    }

    /// After `use mm`, a symbol's number of arguments is part of it. Lists and numerals have only one.
    fn counted(&self, (f, at): (Symbol, Span), arguments: usize) -> Checked<Symbol> {
        if !self.is_textbook() || f.is_numeral() || [CONS, NIL].contains(&f.text()) {
            return Ok(f);
        }
        match self.scope.signature.theories.get(&f) {
            Some(Theory::Free) | None => Ok(f.taking(arguments)),
            Some(theory) => refuse(
                at,
                format!(
                    "`{f}` is {}, and first-order unification knows no such symbols. Type `use c`, \
                     or `free {f}`.",
                    theory.adjective()
                ),
            ),
        }
    }

    /// The symbol `f`, written at `at`, on `args`.
    pub fn apply(&self, (f, at): (Symbol, Span), args: &[Read], span: Span) -> Checked<Read> {
        self.take_role(f.text(), false, at)?;
        self.needs_version_3.update(|needs| needs || f.is_quoted() || f.text() == DOT);
        let f = self.counted((f, at), args.len())?;
        let theory = self.theory(f);
        if theory != Theory::Free && self.scope.system == System::Upg {
            let theory = theory.adjective();
            return refuse(
                at,
                format!(
                    "`{f}` is {theory}, and UPG's rules know no such symbols. Type `use c`, or \
                     `free {f}`."
                ),
            );
        }
        if self.is_constant(f.text()) && !args.is_empty() && !self.is_textbook() {
            return refuse(span, format!("`{f}` is declared a constant, so it takes no argument."));
        }
        let mut terms: Vec<Term> = args.iter().map(|arg| arg.term.clone()).collect();
        if theory != Theory::Free && terms.len() == 1 {
            terms = terms[0].components().into_iter().cloned().collect();
        }
        let flat = 1 + args.iter().map(|arg| arg.nesting).max().unwrap_or(0);
        let wrong_count = |takes: &str| {
            let given = count(terms.len(), "argument");
            refuse(
                span,
                format!(
                    "`{f}` is {}, so it takes {takes} arguments, but here it has {given}.",
                    theory.adjective()
                ),
            )
        };
        let (term, nesting) = match (theory, &terms[..]) {
            (Theory::Free, []) => (Term::app(f, Term::unit()), 0),
            (Theory::Free, [_, _]) if f.is_infix() => {
                (Term::app(f, Term::tuple(terms.into_iter())), flat)
            }
            (Theory::Free, _) => {
                (Term::app(f, Term::tuple(terms.into_iter())), nesting_as_tuple(args))
            }
            (Theory::Comm, [s, t]) => (Term::comm(f, s.clone(), t.clone()), flat),
            (Theory::Comm, _) => return wrong_count("exactly two"),
            (Theory::Ac, [] | [_]) => return wrong_count("two or more"),
            (Theory::Ac, _) if terms.iter().any(Term::is_pair) => {
                let place = args.iter().find(|arg| arg.term.is_pair()).map_or(span, |arg| arg.span);
                return refuse(
                    place,
                    format!(
                        "A tuple cannot be one argument of the AC symbol `{f}`: ACM reads it as \
                         more arguments. List its components as arguments, or wrap it in a free \
                         symbol, as in `p(a, b)`."
                    ),
                );
            }
            (Theory::Ac, _) => (Term::sum(f, terms), flat),
        };
        // A sum takes in the arguments of the sums under it, so its arguments are not counted as typed.
        let place = |culprit| match culprit {
            Culprit::Symbol => at,
            Culprit::Argument(i)
                if theory != Theory::Ac || term.summands(f).len() == args.len() =>
            {
                args.get(i).map_or(span, |arg| arg.span)
            }
            _ => span,
        };
        self.sorted(|sorts, signature| sorts.check_term(&term, signature), place)?;
        let arguments = if theory == Theory::Free { Some(args.len()) } else { None };
        Ok(Read { arguments, ..self.read(term, span, nesting)? })
    }
}

fn nesting_as_tuple(parts: &[Read]) -> usize {
    parts.iter().enumerate().map(|(i, part)| part.nesting + i + 1).max().unwrap_or(0)
}
