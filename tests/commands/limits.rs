//! Templates past a limit, or made to be slow, under a cap on memory and time.

use offside_test_support::sandbox;

#[test]
fn a_file_past_the_size_limit_is_refused_unread() {
    let sandbox = sandbox!("small/offside.toml" => "[limits]\nfile-size = 10\n", "small/a.ohtml" => "<p>more than ten bytes");
    std::fs::File::create(sandbox.path("huge.ohtml")).unwrap().set_len(8 << 30).unwrap();
    for (name, limit) in [("huge.ohtml", "67108864 bytes"), ("small/a.ohtml", "10 bytes")] {
        let run = sandbox.run_capped(&["check", name]);
        assert!(
            run.status == 2
                && run.stderr.contains(limit)
                && run.stderr.contains("limits.file-size"),
            "{run:?}"
        );
    }
}

#[test]
fn nesting_is_cut_at_its_limit_in_each_reading() {
    let nested = |depth| "<div>".repeat(depth);
    let module = |depth| format!("x = ``html {}''", nested(depth));
    let sandbox = sandbox!("ok.ohtml" => nested(2000), "ok.curry" => module(2000), "deep.ohtml" => nested(50_000), "deep.curry" => module(50_000));
    for (fine, deep) in [("ok.ohtml", "deep.ohtml"), ("ok.curry", "deep.curry")] {
        for command in ["check", "tree", "render", "fmt"] {
            assert_eq!(sandbox.run_capped(&[command, fine]).status, 0, "{command} {fine}");
        }
        let run = sandbox.run_capped(&["render", deep]);
        assert!(run.status == 1 && run.stderr.contains("limits.nesting"), "{run:?}");
    }
}

#[test]
fn unclosed_things_without_end_do_not_hang() {
    let pieces =
        ["<!--\n", "{", "<a x\" y=\"\n", "<a b='\n", "<!doctype [\n", "</x>\n", "<![CDATA[", "&"];
    let host_pieces = ["{- --}\n", "``html ", "\"\\", "``html <a>'' "];
    let files = pieces
        .map(|piece| ("a.ohtml", piece))
        .into_iter()
        .chain(host_pieces.map(|piece| ("a.curry", piece)));
    for (name, piece) in files {
        let run =
            sandbox!(name => piece.repeat(20_000)).run_capped(&["check", name, "--format", "json"]);
        assert!(matches!(run.status, 0 | 1), "{piece:?}: {}", run.stderr);
    }
}
