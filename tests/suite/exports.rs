//! `export`. The ignored tests need pdflatex, Graphviz and Chromium: `cargo test -- --ignored`.

use crate::support::{Home, PV27, STICKEL, assert_has, result};
use serde_json::{Value, json};
use std::process::Command;

/// A comment that would be code in each of the formats.
const COMMENT: &str =
    r#"</script><img src=x onerror="document.title='ran'"> \input{nothing} $_^&#~% "]; é→"#;

fn exported(commands: &str, exports: &str) -> Home {
    let home = Home::new();
    home.pipe(&[], format!("% {COMMENT}\n{commands}\n{exports}\n")).exits(0);
    home
}

fn derivations() -> [String; 5] {
    [
        format!("{PV27}\nrun"),
        format!("{STICKEL}\nstep 3"),
        "ac +\nunify X + W = (a b).X + (a b).Y\nset bound 1\nrun".into(),
        "use upg\nunify a # X |- fn a.app<X, vr b> = fn b.app<vr a, Y> protect Y\nrun".into(),
        "unify ([é]my_f(_1, α')) ⊕ 0 = Xs_2 ⊕ (жук & node)\nrun".into(),
    ]
}

#[track_caller]
fn tool(home: &Home, program: &str, args: &[&str]) -> String {
    let output = Command::new(program).args(args).current_dir(home.path("")).output();
    let output = output.unwrap_or_else(|error| panic!("{program} cannot be run: {error}"));
    let text = String::from_utf8_lossy(&output.stdout).into_owned();
    assert!(output.status.success(), "{text}{}", String::from_utf8_lossy(&output.stderr));
    text
}

#[test]
fn json_has_the_tree_the_answers_and_the_comments() {
    let home = exported(&format!("{PV27}\nrun"), "export json a.json");
    let document: Value = serde_json::from_str(&home.read("a.json")).unwrap();
    assert_eq!(document["nodes"], result(&format!("{PV27}\nrun\ntree"))["nodes"]);
    assert_eq!(document["answers"], result(&format!("{PV27}\nrun\nanswers"))["answers"]);
    assert_eq!(document["comments"], json!([{"node": 0, "text": COMMENT}]));
}

#[test]
fn a_comment_stays_text_and_the_page_needs_no_network() {
    let home = exported(PV27, "export html a.html\nexport latex steps a.tex\nexport dot a.dot");
    let page = home.read("a.html");
    assert_has(&page, "onerror");
    assert!(!page.contains("<img") && !page.contains("://"));
    assert!(!home.read("a.tex").contains(r"\input"));
    assert!(!home.read("a.dot").contains("<img"));
}

#[test]
fn the_latex_tree_shows_what_is_left_at_an_open_leaf() {
    let home = exported("unify X * Y = a * b\napply C", "export latex tree a.tex");
    let figure = home.read("a.tex").replace(r"\allowbreak", "").replace(' ', "");
    assert_has(&figure, r"\nomredex{\langle}a\mathpunct{\nomredex{,}}b");
    assert_has(&figure, r"\nomredex{\langle}b\mathpunct{\nomredex{,}}a");
}

#[test]
#[ignore = "needs pdflatex"]
fn latex_compiles() {
    let exports = "export latex tree tree.tex\nexport latex steps steps.tex\nuse c\nprove a # X \
                   |- [a]f(a * X, <>) = [b]f(X * b, <>)\nexport latex proof proof.tex\nexport \
                   latex steps fragment part.tex";
    for commands in derivations() {
        let home = exported(&commands, exports);
        // A fragment names the packages that it needs in a comment.
        let part = home.read("part.tex");
        let packages = &part[part.find(r"\usepackage").unwrap()..].lines().next().unwrap();
        home.write(
            "whole.tex",
            format!(
                "\\documentclass{{article}}{packages}\n\\begin{{document}}\\input{{part}}\\\
                 end{{document}}"
            ),
        );
        for name in ["tree", "steps", "proof", "whole"] {
            tool(&home, "pdflatex", &["-halt-on-error", "-interaction=nonstopmode", name]);
            assert!(home.path(name).with_extension("pdf").exists());
        }
    }
}

#[test]
#[ignore = "needs Graphviz"]
fn graphviz_draws_an_edge_to_each_node_but_the_root() {
    for commands in derivations() {
        let drawn = tool(&exported(&commands, "export dot a.dot"), "dot", &["-Tplain", "a.dot"]);
        let nodes = result(&format!("{commands}\ntree"))["nodes"].as_array().unwrap().len();
        assert_eq!(drawn.lines().filter(|line| line.starts_with("edge ")).count(), nodes - 1);
    }
}

#[test]
#[ignore = "needs Chromium"]
fn the_page_steps_folds_and_explains_in_a_browser() {
    let home = exported(&format!("{PV27}\nrun"), "export html a.html");
    let reader = format!("<script>{}</script></body>", include_str!("reader.js"));
    home.write("a.html", home.read("a.html").replace("</body>", &reader));

    let mut args = vec![
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-sync",
        "--disable-background-networking",
        "--disable-component-update",
        "--user-data-dir=profile",
    ];
    // Chromium has no sandbox for root.
    if cfg!(unix) && tool(&home, "id", &["-u"]).trim() == "0" {
        args.push("--no-sandbox");
    }
    let address = format!("file://{}", home.path("a.html").display());
    let page = tool(&home, "chromium", &[&args[..], &["--dump-dom", &address]].concat());
    let seen = page.split(r#"<pre id="seen">"#).nth(1).expect("the reader got to its end");
    let seen: Value = serde_json::from_str(seen.split("</pre>").next().unwrap()).unwrap();

    assert_eq!(seen["visited"], json!([0, 1, 2, 1, 21, 0, 6]));
    // Folding node 6 hides nodes 8 to 14, the rest of the straight branch.
    assert_eq!(seen["drawn"], json!([22, 15, 22]));
    assert_has(seen["detail"].as_str().unwrap(), "commutative");
    assert_has(seen["caption"].as_str().unwrap(), "onerror");
    assert_eq!(seen["images"], 0);
    assert_ne!(seen["backgrounds"][0], seen["backgrounds"][1]);
}

#[test]
fn a_figure_can_leave_out_captions_or_show_a_subtree_and_warns_of_lost_letters() {
    let home = Home::new();
    let script = "% Søren, Łódź, жук\nunify X * Y = a * b\nrun\ngoto 2\nexport latex steps \
                  all.tex\nexport latex steps bare here part.tex\n";
    let said = home.pipe(&[], script).exits(0).out;
    assert_eq!(said.matches("ж у к").count(), 1);
    assert_has(&home.read("all.tex"), r"S\o{}ren, \L{}\'{o}d\'{z}");
    let part = home.read("part.tex");
    assert!(part.contains("(crossed)") && !part.contains("(straight)") && !part.contains("ren,"));
}

#[track_caller]
fn assert_fits(home: &Home, name: &str) {
    let log =
        tool(home, "pdflatex", &["-halt-on-error", "-interaction=nonstopmode", "-draftmode", name]);
    assert!(!log.contains("Overfull"), "{name}: {log}");
}

#[test]
fn each_slide_has_one_step_with_its_own_rule_and_caption_and_names_no_command() {
    let home = exported(
        &format!("{PV27}\n% The binders differ. Now type `run`."),
        "run\nexport latex slides s.tex",
    );
    let tex = home.read("s.tex");
    let frames: Vec<&str> = tex.split(r"\begin{frame}").skip(1).collect();
    // A title, the problem, the 20 steps of the 22 nodes, and the result.
    assert_eq!((frames.len(), tex.matches(r"\dfrac").count()), (23, 20));
    for frame in &frames[2..22] {
        let in_title = frame.split(r"\textbf{").nth(1).unwrap().split("}}").next().unwrap();
        assert_has(frame.split(r"\dfrac").nth(1).unwrap(), &format!(r"$\ \nomrule{{{in_title}}}"));
    }
    assert!(frames[2].contains("{ab}") && frames[2].contains("The binders differ."));
    assert_eq!(frames[22].matches("checkmark").count(), 2);
    assert!(!tex.contains("Now type") && !tex.contains("unify"));
}

const HANDOUT: &str = "% ≠ ∈ ↦ ⇒ ∀ ≤ ⊆ π⁻¹ t₁ ¿ « ą € “so”\n\n% Is $\\pi^{-1} \\cdot X$ for $5 or \
                       $\\input{x}$ or $^^5c$?\n%= by claim, points 2\nunify (a b).f(a) = X\nclause \
                       p(_, [X | _]) :- q(X)\nquery p(a, Y)\n";

#[test]
fn a_handout_keeps_what_the_lecturer_wrote_and_runs_none_of_it() {
    let ran = Home::new().write("s.nom", HANDOUT).run(&["handout", "s.nom"]).exits(0);
    assert_eq!(ran.err, "");
    for part in [
        r"$\pi^{-1} \cdot X$ for \$5",
        r"{\cdot}{f}({a})",
        "The total is 3",
        "By claim",
        r"{p}({\_},",
    ] {
        assert_has(&ran.out, part);
    }
    assert!(!ran.out.contains(r"\input") && !ran.out.contains("^^"), "{}", ran.out);
}

#[test]
fn an_option_after_the_name_is_pointed_out() {
    let ran = Home::new().pipe(&[], "unify X = a\nexport latex s.tex slides\n").exits(0);
    assert_has(&ran.out, "`slides` was read as part of the name");
}

#[test]
#[ignore = "needs pdflatex"]
fn the_slides_of_every_session_have_no_overfull_box() {
    let home = Home::new();
    for path in crate::support::project_files("sessions", "nom") {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let ran =
            home.run(&[path.to_str().unwrap(), "-e", &format!("export latex slides {name}.tex")]);
        if !ran.err.contains("No problem is open") {
            assert_fits(&home, name);
        }
    }
}

#[test]
#[ignore = "needs pdflatex"]
fn handouts_and_fragments_fit_the_line() {
    let exports = "export latex dioph fragment here.tex\nrun\nexport latex tree fragment \
                   tree.tex\nprove [a]f(a * b, a * b, a * b) = [c]f(b * c, b * c, b * c)\nexport \
                   latex proof fragment proof.tex";
    let home = exported(STICKEL, exports);
    home.write("all.tex", r"\documentclass{article}\usepackage{amsmath,amssymb,xcolor,array,varwidth,forest}\begin{document}\input{here}\par\input{tree}\par\input{proof}\end{document}");
    home.write(
        "sheet.tex",
        home.run(&["handout", "first-sheet", "--solutions", "--student", "7"]).exits(0).out,
    );
    home.write("signs.tex", home.write("s.nom", HANDOUT).run(&["handout", "s.nom"]).out);
    for name in ["all", "sheet", "signs"] {
        assert_fits(&home, name);
    }
}
