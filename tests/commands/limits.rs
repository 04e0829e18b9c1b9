//! Templates that exceed a limit or are made to be slow, run with limited memory and time.

use offside_test_support::sandbox;

fn nested_template(depth: usize) -> String {
    "<div>".repeat(depth)
}

fn nested_module(depth: usize) -> String {
    format!("x = ``html {}''", nested_template(depth))
}

#[test]
fn a_file_past_the_size_limit_is_rejected_unread() {
    let sandbox = sandbox!(
        "small/offside.toml" => "[limits]\nfile-size = 10\n",
        "small/a.ohtml" => "<p>more than ten bytes",
    );
    std::fs::File::create(sandbox.path("huge.ohtml")).unwrap().set_len(8 << 30).unwrap();
    for (name, limit) in [("huge.ohtml", "67108864 bytes"), ("small/a.ohtml", "10 bytes")] {
        let run = sandbox.run_capped(&["check", name]);
        assert_eq!(run.status, 2, "{run:?}");
        assert!(run.stderr.contains(limit), "{run:?}");
        assert!(run.stderr.contains("limits.file-size"), "{run:?}");
    }
}

#[test]
fn nesting_stops_at_its_limit_in_each_reading() {
    let sandbox = sandbox!(
        "ok.ohtml" => nested_template(2000),
        "ok.curry" => nested_module(2000),
        "deep.ohtml" => nested_template(50_000),
        "deep.curry" => nested_module(50_000),
    );
    for (fine, deep) in [("ok.ohtml", "deep.ohtml"), ("ok.curry", "deep.curry")] {
        for command in ["check", "tree", "render", "fmt"] {
            assert_eq!(sandbox.run_capped(&[command, fine]).status, 0, "{command} {fine}");
        }
        let run = sandbox.run_capped(&["render", deep]);
        assert_eq!(run.status, 1, "{run:?}");
        assert!(run.stderr.contains("limits.nesting"), "{run:?}");
    }
}

#[test]
fn many_unclosed_constructs_do_not_hang() {
    let markup =
        ["<!--\n", "{", "<a x\" y=\"\n", "<a b='\n", "<!doctype [\n", "</x>\n", "<![CDATA[", "&"];
    let curry = ["{- --}\n", "``html ", "\"\\", "``html <a>'' "];
    for (name, pieces) in [("a.ohtml", &markup[..]), ("a.curry", &curry[..])] {
        for piece in pieces {
            let sandbox = sandbox!(name => piece.repeat(20_000));
            let run = sandbox.run_capped(&["check", name, "--format", "json"]);
            assert!(matches!(run.status, 0 | 1), "{piece:?}: {}", run.stderr);
        }
    }
}
