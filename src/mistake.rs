//! The table of typical mistakes. Each is a rule that a student misremembers.
//!
//! What a mistaken rule yields is in calculi/buggy_rules.rs, and for rewriting and queries in the
//! diagnosis.rs of their folders. Where several mistakes explain some work equally well, the one
//! that comes first here is taken as the likelier.

/// What is known about a mistake.
pub struct Entry {
    /// Its name in JSON and in saved sessions. Later releases keep it.
    pub id: &'static str,
    /// What the student did, in words that follow "You may have".
    pub did: &'static str,
    /// What is true instead.
    pub advice: &'static str,
    /// The lesson that teaches it, and the level of `exercise` that practises it.
    pub lesson: &'static str,
    pub exercise: Option<&'static str>,
}

macro_rules! table {
    ($($name:ident $id:literal, $lesson:literal, $exercise:expr, $did:literal, $advice:literal;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Mistake { $($name),* }

        impl Mistake {
            pub const ALL: &[Mistake] = &[$(Mistake::$name),*];

            pub fn entry(self) -> Entry {
                match self {
                    $(Mistake::$name => Entry { id: $id, did: $did, advice: $advice, lesson: $lesson, exercise: $exercise }),*
                }
            }
        }
    };
}

table! {
    NotComposed "not-composed", "unifying", Some("first-order"),
        "left a later binding out of an earlier one",
        "The bindings of an answer act all at once, so apply each new one to the terms of the earlier ones.";
    CrossedForgotten "crossed-forgotten", "commutativity", Some("commutativity"),
        "followed only one pairing of the arguments",
        "The arguments of a commutative symbol can be paired straight or crossed, and both count.";
    FixedPointDropped "fixed-point-dropped", "fixed-point", Some("fixed-points"),
        "dropped an equation with the same variable on both sides",
        "`π.X = X` holds only for some X. Keep it, or say which atoms must be fresh for X.";
    FixedPointAsFreshness "fixed-point-as-freshness", "fixed-point", Some("fixed-points"),
        "solved a fixed-point equation by freshness alone",
        "With a commutative symbol that loses solutions: `a * b` solves `(a b).X = X`. That is why `unify` keeps the equation.";
    ProtectedBound "protected-bound", "protection", Some("protected"),
        "instantiated a variable that must stay as it is",
        "A protected variable is never instantiated, and neither is any variable of a judgement.";
    OccursCheckSkipped "occurs-check-skipped", "failure", Some("first-order"),
        "skipped the occurs check",
        "No finite term contains itself, so a variable is never bound to a term in which it occurs.";
    InverseForgotten "inverse-forgotten", "assumptions", Some("suspensions"),
        "used π in place of π⁻¹",
        "The inverse goes round each cycle backwards. It is what takes a permutation off a variable.";
    ContextNotRechecked "context-not-rechecked", "assumptions", Some("contexts"),
        "forgotten what the context assumes of a variable that you bound",
        "When X becomes t, each assumption `a # X` becomes the constraint `a # t`.";
    FreshnessDropped "freshness-dropped", "abstractions", Some("binders"),
        "left out the freshness constraint",
        "`[a]s = [b]t` also needs `a # t`, or the left binder would capture that atom.";
    NoSwap "no-swap", "abstractions", Some("binders"),
        "equated the bodies with no swapping",
        "When the binders differ, swap them throughout the right body.";
    WrongFreshAtom "wrong-fresh-atom", "abstractions", Some("binders"),
        "made the wrong atom fresh",
        "The left binder must be fresh for the right body, as that was before the swapping.";
    SwapNotSuspended "swap-not-suspended", "swaps", Some("swapping"),
        "dropped a permutation at a variable",
        "A permutation stays in front of a variable, and acts when the variable is known.";
    BinderNotSwapped "binder-not-swapped", "swaps", Some("swapping"),
        "left an inner binder as it was",
        "A permutation renames binders too, and not only free atoms.";
    AssumptionDropped "assumption-dropped", "freshness", Some("freshness"),
        "taken an atom to be fresh for a variable without assuming it",
        "A variable may stand for any term, so `a # X` holds only if the context says so.";
    BoundAtomCounted "bound-atom-counted", "freshness", Some("freshness"),
        "counted a bound atom as free",
        "`a # [a]t` always holds, whatever t is.";
    FixedPointRefused "fixed-point-refused", "fixed-point", Some("fixed-points"),
        "given up at an equation with the same variable on both sides",
        "`π.X = X` has solutions: for example, any term for which the moved atoms are fresh.";
    BindingNotApplied "binding-not-applied", "unifying", Some("first-order"),
        "left a bound variable in the other constraints",
        "A new binding replaces its variable everywhere, before you go on.";
    ClashIgnored "clash-ignored", "failure", Some("first-order"),
        "passed over two sides that cannot be equal",
        "Different symbols or atoms are never equal. Only variables can be instantiated.";
    ComposedBackwards "composed-backwards", "first-order", None,
        "composed the substitutions in the other order",
        "In `σ τ`, σ acts first. In `σ∘τ`, τ does.";
    PermutedBackwards "permuted-backwards", "permutations", Some("permutations"),
        "composed the permutations in the other order",
        "In π∘ρ, ρ acts first.";
    Capture "capture", "rewriting", Some("rewriting"),
        "moved a term under a binder that captures one of its atoms",
        "Rename the binder first, to an atom that is fresh for the term.";
    SideConditionForgotten "side-condition-forgotten", "rewriting", Some("rewriting"),
        "forgotten the rule's freshness condition",
        "A rule fits only where its conditions hold for what its variables match.";
    StoppedEarly "stopped-early", "rewriting", Some("rewriting"),
        "stopped too early",
        "A term is a normal form only when no rule fits any of its subterms.";
    NormalFormMissed "normal-form-missed", "rewriting", Some("rewriting"),
        "followed only some of the possible steps",
        "Another rule, or another subterm, can lead to another normal form.";
    ClauseMissed "clause-missed", "logic", Some("queries"),
        "missed a clause",
        "Every clause whose head unifies with the goal must be tried, and may give more answers.";
    NotRenamedApart "not-renamed-apart", "logic", Some("queries"),
        "used a clause without renaming its variables",
        "Each use of a clause takes new variables, even if the goal has some of the same name.";
    GoalDropped "goal-dropped", "logic", Some("queries"),
        "dropped a goal",
        "Every goal of the clause's body must be shown, and so must the later goals.";
    NotMostGeneral "not-most-general", "unifying", Some("first-order"),
        "given an instance of the most general answer",
        "Bind a variable, or assume something of it, only where the problem forces you to.";
}

impl Mistake {
    pub fn id(self) -> &'static str {
        self.entry().id
    }

    pub fn with_id(id: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|mistake| mistake.id() == id)
    }
}

/// A mistake that leads to exactly what the student wrote.
#[derive(Clone)]
pub struct Diagnosis {
    pub mistake: Mistake,
    pub step: Option<WrongStep>,
}

/// Where a mistake was first made. Its terms are in plain notation.
#[derive(Clone)]
pub struct WrongStep {
    /// The rule that was misapplied. There is none where no rule fits.
    pub rule: Option<String>,
    pub redex: String,
    /// What the student left out, if that is all that went wrong.
    pub left_out: Option<String>,
}

impl Diagnosis {
    pub fn new(mistake: Mistake) -> Self {
        Self { mistake, step: None }
    }

    pub fn at(mistake: Mistake, rule: Option<String>, redex: impl ToString) -> Self {
        Self { mistake, step: Some(WrongStep { rule, redex: redex.to_string(), left_out: None }) }
    }
}

/// What is wrong with a claim.
#[derive(Debug)]
pub struct Slip {
    /// It does not give the right result away.
    pub text: String,
    /// The mistakes of the table that fit, the likeliest first.
    pub mistakes: Vec<Mistake>,
    /// Whether what was written has the solutions of the right result, in another form.
    pub is_only_of_form: bool,
}

/// A move or a claim that was refused because it is wrong.
#[derive(Clone, Debug)]
pub struct WrongWork {
    pub mistakes: Vec<Mistake>,
    /// Whether a sheet counts it. It does not if it may be a typing error, or if only its form is wrong.
    pub counts: bool,
}

impl<S: Into<String>> From<S> for Slip {
    fn from(text: S) -> Self {
        Self::of(Vec::new(), text)
    }
}

impl Slip {
    pub fn of(mistakes: Vec<Mistake>, text: impl Into<String>) -> Self {
        Self { text: text.into(), mistakes, is_only_of_form: false }
    }

    /// For one of several children that were claimed.
    pub fn in_part(self, part: usize) -> Self {
        Self { text: format!("in part {part} of your claim, {}", self.text), ..self }
    }
}

/// Decides at which of its chances a mistake is made: at all of them, or at just one.
pub struct Chances {
    only: Option<usize>,
    seen: usize,
}

impl Chances {
    /// The most chances that are tried one by one.
    const MOST: usize = 12;

    pub fn takes_next(&mut self) -> bool {
        self.seen += 1;
        self.only.is_none_or(|only| only + 1 == self.seen)
    }

    /// Runs `work` with the mistake made everywhere, and then made once at each chance, until it
    /// gives a result.
    pub fn try_each<T>(mut work: impl FnMut(&mut Chances) -> Option<T>) -> Option<T> {
        let mut everywhere = Chances { only: None, seen: 0 };
        if let Some(found) = work(&mut everywhere) {
            return Some(found);
        }
        if everywhere.seen == 0 {
            return None;
        }
        for n in 0..Self::MOST {
            let mut once = Chances { only: Some(n), seen: 0 };
            if let Some(found) = work(&mut once) {
                return Some(found);
            }
            if once.seen <= n + 1 {
                break;
            }
        }
        None
    }
}
