//! Every word and sign that nomstep puts on the screen, for `help`.

use std::fmt;

pub struct Word {
    /// The word, and then its other forms, with commas between. Signs are as folding leaves them.
    forms: &'static str,
    pub meaning: &'static str,
}

impl Word {
    pub fn name(&self) -> &'static str {
        self.forms.split(", ").next().unwrap_or_default()
    }
}

impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}: {}", self.name(), self.meaning)
    }
}

/// The entry for `typed`, in any letter case, singular or plural.
pub fn find(typed: &str) -> Option<&'static Word> {
    let plain = |text: &str| text.to_lowercase().replace(['-', ' '], "");
    let typed =
        plain(typed.trim_end_matches(|c: char| typed.starts_with('_') && c.is_ascii_digit()));
    let forms = [Some(&*typed), typed.strip_suffix(['s', '?']), typed.strip_suffix("es")];
    let named =
        |form| WORDS.iter().find(|word| word.forms.split(", ").any(|own| plain(own) == form));
    forms.into_iter().flatten().find_map(named)
}

macro_rules! words {
    ($($forms:literal: $meaning:literal)*) => {
        pub static WORDS: &[Word] = &[$(Word { forms: $forms, meaning: $meaning }),*];
    };
}

words! {
    "atom, name": "a name such as `a`. It can be bound and swapped, but is never instantiated."
    "variable, unknown, _": "an unknown such as `X`, for which a substitution puts a term. Those that nomstep makes are `_1`, `_2` and so on."
    "term": "an atom, a suspension, a tuple, an abstraction or an application. `help terms` gives the notation."
    "symbol, application, constant": "the `f` of `f(s, t)`. It is free unless declared otherwise, and a constant if it takes no argument."
    "tuple, unit, <, >": "`<r, s, t>` is the pair of r and the pair `<s, t>`. The unit `<>` has no components. A tuple is fixed by a permutation if each component is."
    "abstraction, binder": "`[a]t` binds the atom a in t, as λa.t does."
    "swapping, swap": "`(a b)` exchanges a and b wherever they stand, bound or free."
    "permutation, π, ρ, pi, rho, π⁻¹, ρ⁻¹, inverse": "a renaming of atoms that can be undone, by its inverse π⁻¹. It is written as cycles."
    "cycle": "`(a b c)` sends a to b, b to c and c to a."
    "order": "the number of times that a permutation must be repeated to give the identity."
    "composition, ∘, compose": "π∘ρ does ρ first, and then π. Of two cycles side by side, `set compose` says which acts first."
    "power, ^2, ^-1": "`(a b c d)^2` does the cycle twice, and `^-1` undoes it. For several cycles use brackets: `((a b)(c d e))^2`."
    "ds, disagreement set, disagreement, difference set": "ds(π, ρ) holds the atoms that π and ρ send to different atoms. π.X equals ρ.X if all of them are fresh for X. Try `eval ds((a b), (a b c))`."
    "suspension": "`(a b).X`: a permutation that waits in front of a variable, until the variable is known."
    "fresh, freshness, #, #?": "`a # t` says that a is not free in t. With a question mark it is still to be solved."
    "α-equivalence, alpha, α, alpha-equivalence, equivalent": "equality but for the names of bound atoms, and what C and AC symbols allow."
    "equation, =, =?, oriented": "s ≈? t asks that s and t be made α-equivalent. You type it as `s = t`. It is oriented: the rules keep its sides where they are."
    "constraint": "an equation or a freshness constraint that is still to be solved. At a node they count from 1."
    "context, ∇, nabla, assumption, |-, ∅": "∇ holds the assumptions a#X. It stands before ⊢, which you type as `|-`. ∅ is the empty one."
    "substitution, σ, sigma, subst, binding, id": "σ holds the bindings X/t that have been made. `id` is the one with none."
    "judgement": "a statement ∇ ⊢ s ≈ t or ∇ ⊢ a # t, in which nothing is instantiated. `prove` checks one, and `derive` opens it to be worked by hand."
    "≈unit, =unit": "in a proof, `<>` equals itself (PV Fig. 2)."
    "≈atom, =atom": "in a proof, an atom equals itself (PV Fig. 2)."
    "≈pair, =pair": "in a proof, two pairs are equal if their components are (PV Fig. 2)."
    "≈app, =app": "in a proof, `f s` equals `f t` if s equals t (PV Fig. 2)."
    "≈aa, =aa": "in a proof, `[a]s` equals `[a]t` if s equals t (PV Fig. 2)."
    "≈ab, =ab": "in a proof, `[a]s` equals `[b]t` if s equals `(a b).t` and a is fresh for t (PV Fig. 2)."
    "≈var, =var": "in a proof, π.X equals ρ.X if the context has a#X for each a on which π and ρ differ (PV Fig. 2)."
    "≈C, =C": "in a proof, `s0 * s1` equals `t0 * t1` if the arguments are equal straight or crossed (CU Fig. 3)."
    "≈AC, =AC": "in a proof, two sums are equal if their arguments can be paired off (ACM Def. 7)."
    "lesson, task, skip, back, leave": "at a task of `tutorial`, `skip` has it done for you, `back` returns to the one before, and `leave` ends the lesson."
    "commutative": "`s * t` equals `t * s`. Infix symbols start out so."
    "associative-commutative, associative, sum": "brackets and order do not count, so the arguments form a bag. `ac +` declares it."
    "protected, protect": "a protected variable is never instantiated. `match` protects those of the right sides."
    "node, derivation, root, parent, child, children": "one state of the derivation: ∇, σ and the constraints. A move makes its children, and node 0 is the root."
    "cursor, ◀": "the node that you are at. The prompt shows its number, and `goto`, `up` and `next` move it."
    "leaf, leaves, branch": "a node with no children. It ends a branch, and is open, a success, a failure or cut."
    "move, default": "a rule and the constraint that it acts on. The default one, which `step` makes, is the first that does not branch."
    "redex, ^": "the part of a term that a rule acts on. It is in colour, or has ^ under it."
    "new, +": "a + before a constraint says that the last move made it."
    "open, ○": "a move can be made at this node, and none has been."
    "expanded": "a move has been made at this node."
    "success, successful, ✓": "a leaf with nothing left but fixed-point equations. It gives an answer."
    "failure, failed, ✗": "a leaf with a constraint that has no solution."
    "clash": "a constraint that no rule fits and that has no solution, such as `a = b`."
    "doomed, doom, !": "the node has a clash, so no branch from it succeeds. Its other constraints can still be reduced."
    "waits, wait": "a freshness constraint is not reduced until the equations are done (PV Fig. 5)."
    "occurs check, occurs": "X cannot be bound to a term that holds X, for no finite term contains itself."
    "fixed point, fixpoint, fixed-point equation, with": "`(a b).X = X`. With a commutative symbol it has infinitely many solutions, so it stays in the answer, after `with`. `solutions` lists them, and `enumerate` builds them by hand."
    "straight, crossed": "the two children of `C`: first with first and second with second, or first with second. Both matter."
    "alternative, active, ┄": "another move that was made at the same node. One is active, and `tree all` draws the rest."
    "cut, bound, ⊘": "the branch was given up at the bound on steps that can loop. It has not failed, so answers may be missing."
    "loop, ↺": "the node has the equations of one of its ancestors again, under other names (ACM §5)."
    "answer": "a context, a substitution and fixed-point equations. It stands for all its instances that solve those equations."
    "solution": "a context and a substitution under which every constraint holds (PV Def. 12)."
    "most general, instance, general, subsumes, mgu, unifier": "an instance comes from an answer by binding more variables or assuming more. A most general solution is an instance of no other."
    "complete, incomplete, whole": "every solution is an instance of an answer in the list."
    "normal form, normal": "a term in which no rewrite rule fits anywhere."
    "closed": "a rule is closed if a copy with new atoms matches it. Then the names of its atoms do not matter, and no renaming has to be searched for."
    "matcher, matching": "a substitution for a rule's variables that makes its left side equivalent to a subterm. The term's own variables are protected."
    "subterm, position": "in `apply RULE N`, subterms count from 1 and from the left, each before those inside it. Tuples are not counted. `moves` shows the numbers."
    "goal, head, predicate": "a clause `H :- G1, G2` says that its head H holds if its goals do. A head is a predicate on terms, as in `mem(X, L)`."
    "equivariance": "a clause holds for any distinct atoms in the place of its own. A step tries only new ones, which can lose answers, and `solve` says when it may have."
    "deepening": "a search that tries all short branches before longer ones, so that one endless branch hides no answer. See `set search`."
"strategy, outermost, innermost": "which redex `step` takes: the leftmost of those that are inside no other, or of those that hold no other. With `any`, `solve first 1` takes whichever is quickest, for rules with one normal form."
    "link": "a term that was met before. The tree goes on from the first node that had it."
    "critical pair, overlap, joinable, confluent": "two rules overlap if one's left side unifies with a part of the other's. The two results are a critical pair, joinable if they reduce to one term."
    "measure, ↓, termination": "after `set measure on`, numbers that every move lowers in lexicographic order, which is why every branch ends. ↓ marks the one that fell."
    "keeps, kept, star, *": "after `verify`, ★ marks the nodes of which that solution is still one. No move loses a solution, so they form paths from the root."
    "premise, conclusion": "an inference rule shows its conclusion, below the line, from its premises above it. `derive` works from the conclusion up."
    "ground": "without variables."
    "triangular": "an answer too large to write out, so its bindings refer to each other."
    "basis, row, column, Diophantine, cancelled": "the AC rule counts arguments with a linear equation, which has a column for each. The rows of its basis are its smallest solutions, and each is a new variable."
    "orbit, group, subgroup, coset, stabiliser, Hilbert basis": "the permutations of an AC equation generate a group. The orbit of a term Z is all the g.Z, one for each coset of the subgroup that fixes Z. After `use orbit`, `dioph` shows them."
    "rigid": "an argument of a sum that cannot become a sum: a protected variable, or no variable at all."
    "admissible, subset, choice": "a subset of the basis that gives each column a new variable, and each rigid column exactly one."
    "pseudo-cycle, unitary, level": "a list of terms that a permutation sends each to the next, up to commutativity (CU §4). A unitary one has one term, which is fixed."
    "Var": "the variable stays, and the atoms that are moved are assumed fresh for it."
    "Func": "the variable becomes a free symbol on new variables, each of which must be fixed."
    "Abs a": "the variable becomes an abstraction whose binder the permutation leaves alone, so its body must be fixed."
    "Abs b": "the variable becomes an abstraction whose binder the permutation moves, so its body must be fixed once the binder is swapped back."
    "AC Func, C Func": "the variable becomes a C or AC symbol on arguments that the permutation only reorders. `apply ACFunc 1 * 3 1` makes a cycle of three arguments and a cycle of one."
    "PV, Fig, Figs": "Ayala-Rincón and others, Formalising Nominal C-Unification Generalised with Protected Variables (2021). Its Figs. 3–5 are the default rules."
    "CU": "Ayala-Rincón and others, Nominal C-Unification (2017)."
    "UPG": "Urban, Pitts and Gabbay, Nominal Unification (2004). `use upg` steps its rules."
    "ACM": "Ayala-Rincón and others, Nominal AC-Matching (2023)."
    "Talk": "slides on AC-unification in the nominal setting, with an appendix on fixed-point equations."
}
