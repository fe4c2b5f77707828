//! From the words of a move, such as `ACFunc 1 * 3 1`, to what it builds, and back.

use super::rules::{Construction, Cycle, RULES, orbits_of_length};
use super::{Enumeration, Enumerator, Triple};
use crate::rules::{self, RuleAt};
use crate::syntax::is_atom;
use crate::term::{
    Atom, Context, INFIX, Perm, Side, Spelling, Symbol, System, Term, Theory, Var, Vocabulary,
    group, interned,
};
use crate::tree::{AnyTree, Choice, Growing, Move, Outlook};
use crate::words::{clip, count, did_you_mean, list};
use itertools::Itertools;

const MOST_ARGUMENTS: usize = 64;
/// What is offered: so many symbols or binders of one kind, cycles up to this length, and with
/// several equations only the orbits of a group up to this order.
const FEW: usize = 3;
const SHORT_CYCLE: usize = 6;
const SMALL_GROUP: usize = 120;

/// `3`, or `2b` for the second orbit of length 2.
fn cycle_name(Cycle { length, which }: &Cycle) -> String {
    match which {
        None => length.to_string(),
        Some(n) => format!("{length}{}{}", "z".repeat(n / 26), char::from(b'a' + (n % 26) as u8)),
    }
}

fn cycles_of_length(fixing: &[Perm], length: usize) -> Vec<Cycle> {
    match orbits_of_length(fixing, length).len() {
        1 => vec![Cycle { length, which: None }],
        several => (0..several).map(|n| Cycle { length, which: Some(n) }).collect(),
    }
}

fn read_cycle(word: &str, fixing: &[Perm], x: Var) -> Result<Cycle, String> {
    let digits = word.trim_end_matches(|c: char| c.is_ascii_lowercase());
    let Some(length) = digits.parse().ok().filter(|n| (1..=MOST_ARGUMENTS).contains(n)) else {
        let word = clip(word, 30);
        return Err(format!(
            "`{word}` is no cycle length. Write a number from 1 to {MOST_ARGUMENTS}."
        ));
    };
    let cycles = cycles_of_length(fixing, length);
    if let Some(cycle) = cycles.iter().find(|cycle| cycle_name(cycle) == word) {
        return Ok(*cycle);
    }
    match cycles.len() {
        0 => Err(format!("The permutations that fix {x} have no orbit of length {length}.")),
        1 => Err(format!("There is only one orbit of length {length} here. Write `{length}`.")),
        _ => {
            let mut each = Vec::new();
            for (cycle, orbit) in cycles.iter().zip(orbits_of_length(fixing, length)).take(8) {
                let terms = orbit.cosets.into_iter().map(|rho| Term::susp(rho, Var::new("Y")));
                let fixed_by = list(&orbit.fixed_by, "and");
                let condition = if fixed_by.is_empty() {
                    fixed_by
                } else {
                    format!(", with Y fixed by {fixed_by}")
                };
                each.push(format!("`{}` is {}{condition}", cycle_name(cycle), terms.format(", ")));
            }
            Err(format!(
                "The equations on {x} have {} of length {length}, so say which: {}.",
                count(cycles.len(), "orbit"),
                each.join("; ")
            ))
        }
    }
}

impl Enumerator {
    /// How many arguments `Func` gives g unless it is told.
    fn usual_arity(&self, g: Symbol) -> usize {
        match self.materials.names.symbols.get(&g).and_then(|(_, counts)| counts.first()) {
            _ if self.signature.constants.contains(&g) => 0,
            Some(known) => *known,
            None if g.is_infix() => 2,
            None => 1,
        }
    }

    pub(super) fn as_move(&self, construction: &Construction, index: usize) -> Move {
        let (rule, words) = match construction {
            Construction::Var => ("Var", None),
            Construction::Tuple => ("Tuple", None),
            Construction::Abs(a) => ("Abs", Some(a.to_string())),
            Construction::Func(g, n) if *n == self.usual_arity(*g) => ("Func", Some(g.to_string())),
            Construction::Func(g, n) => ("Func", Some(format!("{g} {n}"))),
            Construction::AcFunc(f, cycles) => {
                ("ACFunc", Some(format!("{f} {}", cycles.iter().map(cycle_name).join(" "))))
            }
        };
        Move { rule, index, variant: words.as_deref().map(interned) }
    }

    /// What a legal move on an equation builds.
    pub(super) fn construction(&self, triple: &Triple, mv: Move) -> Construction {
        self.read(triple, mv).expect("a legal move reads as it was written")
    }

    /// The names in the terms that have been built, and in the problem.
    fn names_in_use(&self, triple: &Triple) -> Vocabulary {
        let sigma = triple.state.composed();
        let mut names = Vocabulary::of(&Context::default(), sigma.bindings.iter().map(|(_, t)| t));
        names.atoms.extend(&self.materials.names.atoms);
        names.symbols.extend(self.materials.names.symbols.clone());
        names
    }

    fn read_symbol(&self, triple: &Triple, word: &str) -> Result<Symbol, String> {
        if !is_atom(word) && !INFIX.contains(&word) {
            return Err(format!("`{}` is no function symbol.", clip(word, 30)));
        }
        if self.names_in_use(triple).atoms.contains(&Atom::new(word)) {
            return Err(format!("`{word}` is an atom here. Choose another name for the symbol."));
        }
        Ok(Symbol::new(word))
    }

    fn read_binder(&self, triple: &Triple, word: &str) -> Result<Atom, String> {
        let as_symbol = Symbol::new(word);
        if !is_atom(word)
            || self.signature.constants.contains(&as_symbol)
            || self.names_in_use(triple).symbols.contains_key(&as_symbol)
        {
            return Err(format!("`{}` is no atom, so it cannot be bound.", clip(word, 30)));
        }
        Ok(Atom::new(word))
    }

    fn read_func(&self, g: Symbol, arity: Option<&str>) -> Result<Construction, String> {
        let theory = self.signature.theory(g);
        if theory != Theory::Free {
            return Err(format!(
                "`{g}` is {}, and `Func` takes a free symbol. Use `ACFunc`, with the lengths of the \
                 cycles of its arguments.",
                theory.adjective()
            ));
        }
        let Some(word) = arity else { return Ok(Construction::Func(g, self.usual_arity(g))) };
        match word.parse() {
            Ok(1..) if self.signature.constants.contains(&g) => {
                Err(format!("`{g}` is declared a constant, so it takes no argument."))
            }
            Ok(n @ ..=MOST_ARGUMENTS) => Ok(Construction::Func(g, n)),
            _ => Err(format!(
                "After the symbol comes its number of arguments, up to {MOST_ARGUMENTS}."
            )),
        }
    }

    fn check_lengths(&self, f: Symbol, cycles: &[Cycle]) -> Result<(), String> {
        let total: usize = cycles.iter().map(|cycle| cycle.length).sum();
        match self.signature.theory(f) {
            Theory::Free => Err(format!(
                "`{f}` is a free symbol, so its arguments cannot change places. Use `Func`, or type \
                 `ac {f}` before `enumerate`."
            )),
            Theory::Comm if total != 2 => Err(format!(
                "`{f}` is only commutative, so the lengths must add up to 2, and these add up to \
                 {total}. For more arguments, type `ac {f}` before `enumerate`."
            )),
            Theory::Ac if !(2..=MOST_ARGUMENTS).contains(&total) => Err(format!(
                "`{f}` takes from 2 to {MOST_ARGUMENTS} arguments, and the lengths add up to {total}."
            )),
            _ => Ok(()),
        }
    }

    fn may_be_a_tuple(&self, triple: &Triple, x: Var) -> bool {
        self.materials.tuples && !triple.summands.contains(&x)
    }

    /// What a move on an equation builds, or what is wrong with its words.
    fn read(&self, triple: &Triple, mv: Move) -> Result<Construction, String> {
        let n = mv.index + 1;
        let x = triple.variable_at(mv.index).ok_or_else(|| {
            format!("`{}` is for a fixed-point equation, and constraint {n} is none.", mv.rule)
        })?;
        let words: Vec<&str> = mv.variant.unwrap_or_default().split_whitespace().collect();
        match (mv.rule, &words[..]) {
            ("Var", []) => Ok(Construction::Var),
            ("Tuple", []) if self.may_be_a_tuple(triple, x) => Ok(Construction::Tuple),
            ("Tuple", []) => Err(format!("With an AC symbol, {x} cannot be a tuple (ACM Def. 2).")),
            ("Abs", [a]) => Ok(Construction::Abs(self.read_binder(triple, a)?)),
            ("Func", [g, arity @ ..]) if arity.len() <= 1 => {
                self.read_func(self.read_symbol(triple, g)?, arity.first().copied())
            }
            ("ACFunc", [f, lengths @ ..]) if (1..=MOST_ARGUMENTS).contains(&lengths.len()) => {
                let f = self.read_symbol(triple, f)?;
                let fixing = triple.fixing(x);
                let cycles: Vec<Cycle> =
                    lengths.iter().map(|word| read_cycle(word, &fixing, x)).try_collect()?;
                self.check_lengths(f, &cycles)?;
                Ok(Construction::AcFunc(f, cycles))
            }
            ("Abs", _) => Err(format!("`Abs` takes the atom to bind, as in `Abs {n} a`.")),
            ("Func", _) => Err(format!(
                "`Func` takes a free symbol and perhaps its number of arguments, as in `Func {n} g` \
                 or `Func {n} g 2`."
            )),
            ("ACFunc", _) => Err(format!(
                "`ACFunc` takes a C or AC symbol and the length of each cycle of its arguments, as \
                 in `ACFunc {n} * 2` or `ACFunc {n} * 1 1`."
            )),
            (rule, _) => Err(format!("`{rule}` takes nothing after its number.")),
        }
    }

    /// The moves that are offered on the equation at `index`.
    pub(super) fn small_moves(&self, triple: &Triple, index: usize) -> Vec<Move> {
        let Some(x) = triple.variable_at(index) else { return Vec::new() };
        let fixing = triple.fixing(x);
        let mut small = vec![Construction::Var];
        for f in self.materials.comm.iter().chain(&self.materials.ac).take(FEW) {
            let longest = if self.materials.ac.contains(f) { SHORT_CYCLE } else { 2 };
            for cycle in short_cycles(&fixing, longest) {
                small.push(Construction::AcFunc(*f, vec![cycle]));
            }
            small.push(Construction::AcFunc(*f, vec![Cycle { length: 1, which: None }; 2]));
        }
        let names = self.names_in_use(triple);
        for (g, arity) in self.materials.free.iter().filter(|(_, n)| *n <= MOST_ARGUMENTS).take(FEW)
        {
            small.push(Construction::Func(*g, *arity));
        }
        if self.materials.free.is_empty() {
            let is_taken = |g: Symbol| {
                names.atoms.contains(&Atom::new(g.text())) || self.signature.constants.contains(&g)
            };
            small.push(Construction::Func(Spelling::Rounds(&["g", "f"]).first(is_taken), 1));
        }
        let moved = fixing.iter().flat_map(Perm::domain).unique().take(FEW);
        small.extend(moved.chain(names.new_atoms().take(1)).map(Construction::Abs));
        small.push(Construction::Tuple);
        let moves = small.iter().map(|construction| self.as_move(construction, index));
        moves.filter(|mv| self.read(triple, *mv).is_ok()).collect()
    }
}

/// The cycles of two or more arguments that the permutations can go round.
fn short_cycles(fixing: &[Perm], longest: usize) -> Vec<Cycle> {
    let order = match fixing {
        [pi] => pi.order(),
        _ => group::at_most(SMALL_GROUP, fixing).map(|all| all.len() as u64),
    };
    let mut cycles = Vec::new();
    for length in 2..=if fixing.len() == 1 { longest } else { longest.min(3) } {
        if order.is_some_and(|order| order.is_multiple_of(length as u64)) {
            cycles.extend(cycles_of_length(fixing, length).into_iter().take(FEW));
        }
    }
    cycles
}

impl Enumeration {
    /// The name of the rule as its figure has it.
    fn find_rule(&self, name: &str) -> Result<&'static str, String> {
        if let Some(own) = RULES.into_iter().find(|own| own.eq_ignore_ascii_case(name)) {
            return Ok(own);
        }
        match rules::find(System::C, name) {
            Some(rule) if rule.is_freshness() => Ok(rule.name),
            _ => Err(format!(
                "An enumeration has no rule `{}`.{} `rules` lists them.",
                clip(name, 30),
                did_you_mean(name, self.figures().iter().map(|figure| figure.name))
            )),
        }
    }

    /// The rule that `choice` names, if it names one, and the constraints that it may mean. All the
    /// equations on one variable have the same moves, so the first stands for them.
    pub(super) fn meant(
        &self,
        choice: &Choice,
    ) -> Result<(Option<&'static str>, Vec<usize>), String> {
        if !matches!(self[self.cursor].outlook, Outlook::Open(_)) {
            return Err(format!("There is no move here. {}", self.remarks(self.cursor).join(" ")));
        }
        let rule = choice.rule.as_deref().map(|name| self.find_rule(name)).transpose()?;
        let triple = self.state(self.cursor);
        let total = triple.state.constraints.len();
        if let Some(n) = choice.number.filter(|n| *n > total) {
            return Err(format!(
                "There is no constraint {n}: this node has {}.",
                count(total, "constraint")
            ));
        }
        let mut places: Vec<usize> = choice.number.map_or((0..total).collect(), |n| vec![n - 1]);
        if let Some(x) = choice.variable {
            places.retain(|index| triple.variable_at(*index) == Some(x));
            if places.is_empty() {
                return Err(format!("What you named is no equation on {x}."));
            }
        }
        let places = places.into_iter().unique_by(|index| triple.variable_at(*index).ok_or(*index));
        Ok((rule, places.collect()))
    }

    /// The legal move with this rule, place and words at the cursor, or why there is none.
    pub(super) fn legal(&self, mv: Move) -> Result<Move, String> {
        let triple = self.state(self.cursor);
        let Some(rule) = rules::find(System::C, mv.rule).filter(|rule| rule.is_freshness()) else {
            return Ok(self.calculus().as_move(&self.calculus().read(triple, mv)?, mv.index));
        };
        let n = mv.index + 1;
        if mv.variant.is_some() {
            return Err(format!("`{}` takes nothing after its number.", mv.rule));
        }
        if triple.position().check(RuleAt { rule, index: mv.index, side: Side::Left }).is_err() {
            return Err(format!(
                "`{}` does not fit constraint {n}: it takes `{}`.",
                mv.rule, rule.redex
            ));
        }
        match triple.equations().next() {
            Some((index, _, x)) => Err(format!(
                "Not yet: the freshness rules finish a branch, and constraint {} may still \
                 instantiate {x}.",
                index + 1
            )),
            None => Ok(mv),
        }
    }

    /// The legal moves that agree with `choice`. Where it leaves words out, those are the small ones.
    pub(super) fn agreeing(&self, choice: &Choice) -> Result<Vec<Move>, String> {
        let (rule, places) = self.meant(choice)?;
        let mut moves = self.offered_at(&places);
        let Some(rule) = rule else { return Ok(moves) };
        moves.retain(|mv| mv.rule == rule && choice.variant.is_none());
        if !moves.is_empty() {
            return Ok(moves);
        }
        let tried =
            places.iter().map(|&index| self.legal(Move { rule, index, variant: choice.variant }));
        let (moves, refusals): (Vec<Move>, Vec<String>) = tried.partition_result();
        match refusals.into_iter().next() {
            Some(refusal) if moves.is_empty() => Err(refusal),
            _ => Ok(moves),
        }
    }

    fn offered_at(&self, places: &[usize]) -> Vec<Move> {
        let mut moves = self.legal_moves(self.cursor);
        moves.retain(|mv| places.contains(&mv.index));
        moves
    }
}
