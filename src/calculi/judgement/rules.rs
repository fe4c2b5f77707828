//! The inference rules: PV Figs. 1 and 2, CU Fig. 3 for commutativity, and ACM Def. 7 for AC.

use crate::term::Shape::{Abs, App, Atom, Comm, Pair, Sum, Susp, Unit};
use crate::term::{self, Constraint, Context, Perm, Symbol, Term, Var};
use crate::tree::{Figure, NOTHING};
use crate::words::list;
use itertools::Itertools;

/// For each rule its name, where it is from, its conclusion, its premises and its condition.
const FIGURES: [[&str; 5]; 16] = [
    ["#unit", "PV Fig. 1", "a # <>", "", ""],
    ["#atom", "PV Fig. 1", "a # b", "", "a and b differ"],
    ["#app", "PV Fig. 1", "a # f t", "a # t", ""],
    ["#pair", "PV Fig. 1", "a # <s, t>", "a # s, a # t", ""],
    ["#aa", "PV Fig. 1", "a # [a]t", "", ""],
    ["#ab", "PV Fig. 1", "a # [b]t", "a # t", "a and b differ"],
    ["#var", "PV Fig. 1", "a # π.X", "", "∇ holds (π⁻¹.a)#X"],
    ["≈unit", "PV Fig. 2", "<> ≈ <>", "", ""],
    ["≈atom", "PV Fig. 2", "a ≈ a", "", ""],
    ["≈app", "PV Fig. 2", "f s ≈ f t", "s ≈ t", "f is a free symbol"],
    ["≈pair", "PV Fig. 2", "<s0, s1> ≈ <t0, t1>", "s0 ≈ t0, s1 ≈ t1", ""],
    ["≈aa", "PV Fig. 2", "[a]s ≈ [a]t", "s ≈ t", ""],
    ["≈ab", "PV Fig. 2", "[a]s ≈ [b]t", "s ≈ (a b).t, a # t", "a and b differ"],
    [
        "≈var",
        "PV Fig. 2",
        "π.X ≈ ρ.X",
        "",
        "∇ holds a#X for each a in ds(π, ρ), where π and ρ differ",
    ],
    [
        "≈C",
        "CU Fig. 3",
        "s0 * s1 ≈ t0 * t1",
        "s0 ≈ ti, s1 ≈ tj",
        "* is commutative, and ti and tj are t0 and t1 in either order",
    ],
    [
        "≈AC",
        "ACM Def. 7",
        "s + S ≈ T",
        "s ≈ t, S ≈ T without t",
        "+ is AC, and t is an argument of T",
    ],
];

pub fn figures() -> Vec<Figure> {
    let mut figures = Vec::new();
    for [name, source, conclusion, premises, condition] in FIGURES {
        figures.push(Figure {
            name,
            source,
            redex: conclusion.into(),
            becomes: if premises.is_empty() { NOTHING } else { premises }.into(),
            condition: condition.into(),
            is_inference: true,
        });
    }
    figures
}

/// The rule that `name` names: as `prove` prints it, plainly, or as its paper writes it.
pub fn figure_called(name: &str) -> Option<Figure> {
    let plain = name.replace(['=', '≈', 'α', '(', ')', '[', ']'], "").replace("<>", "unit");
    figures().into_iter().find(|figure| figure.is_called(&plain))
}

/// One use of a rule.
pub struct Inference {
    pub rule: &'static str,
    premises: Premises,
    /// What it needs of ∇.
    pub assumptions: Vec<(term::Atom, Var)>,
    /// Why the premises are enough.
    pub says: String,
}

enum Premises {
    Just(Vec<Constraint>),
    /// Any one of these lists is enough.
    Either([Vec<Constraint>; 2]),
    /// The first argument of the left sum may go with any argument of the right.
    Partners(Symbol, Vec<Term>, Vec<Term>),
}

impl Inference {
    /// Each list of premises that would do. Those of ≈AC are built only as they are wanted.
    pub fn ways(self) -> Box<dyn Iterator<Item = Vec<Constraint>>> {
        match self.premises {
            Premises::Just(premises) => Box::new(std::iter::once(premises)),
            Premises::Either(pairings) => Box::new(pairings.into_iter()),
            Premises::Partners(f, ss, ts) => {
                let distinct = (0..ts.len()).unique_by(|i| ts[*i].clone()).collect_vec();
                Box::new(distinct.into_iter().map(move |i| paired_off(f, &ss, &ts, i)))
            }
        }
    }
}

/// s₀ ≈ tᵢ, and the rest of one sum ≈ the rest of the other.
fn paired_off(f: Symbol, ss: &[Term], ts: &[Term], i: usize) -> Vec<Constraint> {
    let sum = |rest: &[Term]| match rest {
        [only] => only.clone(),
        _ => Term::sum(f, rest.iter().cloned()),
    };
    let mut others = ts.to_vec();
    let partner = others.remove(i);
    vec![equal(&ss[0], &partner), equal(&sum(&ss[1..]), &sum(&others))]
}

fn equal(s: &Term, t: &Term) -> Constraint {
    Constraint::Equal(s.clone(), t.clone())
}

fn fresh(a: term::Atom, t: &Term) -> Constraint {
    Constraint::Fresh(a, t.clone())
}

fn by(rule: &'static str, premises: Vec<Constraint>, says: &'static str) -> Inference {
    Inference {
        rule,
        premises: Premises::Just(premises),
        assumptions: Vec::new(),
        says: says.into(),
    }
}

/// A rule with no premise, which needs each of `atoms` to be assumed fresh for X.
fn assuming(
    rule: &'static str,
    atoms: Vec<term::Atom>,
    x: Var,
    context: &Context,
) -> Result<Inference, String> {
    let lacking = atoms.iter().filter(|a| !context.contains(**a, x));
    let lacking = list(lacking.map(|a| format!("{a}#{x}")), "and");
    if !lacking.is_empty() {
        return Err(format!("{rule} needs {lacking} in the context"));
    }
    let assumptions = atoms.into_iter().map(|a| (a, x)).collect();
    Ok(Inference { assumptions, ..by(rule, vec![], "the context has what is needed") })
}

/// The rule that concludes `context ⊢ goal`, or why none does.
pub fn infer(goal: &Constraint, context: &Context) -> Result<Inference, String> {
    match goal {
        Constraint::Fresh(a, t) => freshness(*a, t, context),
        Constraint::Equal(s, t) => equivalence(s, t, context),
    }
}

/// PV Fig. 1.
fn freshness(a: term::Atom, t: &Term, context: &Context) -> Result<Inference, String> {
    Ok(match t.shape() {
        Unit => by("#unit", vec![], "the unit holds no atom"),
        Atom(b) if a != *b => by("#atom", vec![], "the atoms differ"),
        Atom(_) => return Err(format!("{a} is never fresh for itself")),
        App(..) | Comm(..) | Sum(..) => {
            let arguments = Term::tuple(t.shape().children().cloned());
            by("#app", vec![fresh(a, &arguments)], "a symbol binds nothing")
        }
        Pair(s, t) => by("#pair", vec![fresh(a, s), fresh(a, t)], "both components count"),
        Abs(b, _) if a == *b => by("#aa", vec![], "the atom is bound, whatever the body is"),
        Abs(_, t) => by("#ab", vec![fresh(a, t)], "the binder is another atom, so the body counts"),
        Susp(pi, x) => assuming("#var", vec![pi.unapply(a)], *x, context)?,
    })
}

/// PV Fig. 2, with the rules for commutative and AC symbols.
fn equivalence(left: &Term, right: &Term, context: &Context) -> Result<Inference, String> {
    Ok(match (left.shape(), right.shape()) {
        (Unit, Unit) => by("≈unit", vec![], "the unit equals itself"),
        (Atom(a), Atom(b)) if a == b => by("≈atom", vec![], "an atom equals itself"),
        (Atom(_), Atom(_)) => return Err("they are different atoms".into()),
        (App(f, s), App(g, t)) if f == g => by("≈app", vec![equal(s, t)], "the symbols agree"),
        (Pair(s0, s1), Pair(t0, t1)) => {
            by("≈pair", vec![equal(s0, t0), equal(s1, t1)], "pairs are compared by components")
        }
        (Abs(a, s), Abs(b, t)) if a == b => by("≈aa", vec![equal(s, t)], "the binders agree"),
        (Abs(a, s), Abs(b, t)) => by(
            "≈ab",
            vec![equal(s, &t.permute(&Perm::swap(*a, *b))), fresh(*a, t)],
            "the binders are swapped in the right body, where the left binder must not be free",
        ),
        (Susp(pi, x), Susp(rho, y)) if x == y => {
            let set = pi.difference_written(rho);
            let inference = assuming("≈var", pi.difference(rho), *x, context)
                .map_err(|lack| format!("{lack}, since {set}"))?;
            Inference { says: format!("{set}, and {}", inference.says), ..inference }
        }
        (Comm(f, s0, s1), Comm(g, t0, t1)) if f == g => {
            let straight = vec![equal(s0, t0), equal(s1, t1)];
            let crossed = vec![equal(s0, t1), equal(s1, t0)];
            let premises = Premises::Either([straight, crossed]);
            Inference { premises, ..by("≈C", vec![], "the arguments may agree in either order") }
        }
        (Sum(f, ss), Sum(g, ts)) if f == g && ss.len() == ts.len() => {
            let premises = Premises::Partners(*f, ss.to_vec(), ts.to_vec());
            Inference { premises, ..by("≈AC", vec![], "the first argument needs some partner") }
        }
        (Sum(f, _), Sum(g, _)) if f == g => {
            return Err(format!("{f} has more arguments on one side"));
        }
        (Susp(..), _) | (_, Susp(..)) => return Err("a judgement instantiates no variable".into()),
        _ => return Err("the sides have different outermost symbols".into()),
    })
}
