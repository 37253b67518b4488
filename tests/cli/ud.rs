//! CoNLL-U in and out, and the export to Universal Dependencies.

use crate::treebank::conllu;
use crate::{Run, valenz_fed};

fn parse(options: &str, input: &str) -> Run {
    let args = ["parse", "-g", "tests/cli/ud.toml"].into_iter().chain(options.split(' '));
    valenz_fed(&args.collect::<Vec<_>>(), input)
}

/// Each tree as `form/head/deprel` for each word.
fn trees(output: &str) -> Vec<String> {
    let word = |line: &str| match line.split('\t').collect::<Vec<_>>()[..] {
        [id, form, _, _, _, _, head, deprel, ..] if id.parse::<u32>().is_ok() => {
            Some(format!("{form}/{head}/{deprel}"))
        }
        _ => None,
    };
    let tree = |block: &str| block.lines().filter_map(word).collect::<Vec<_>>().join(" ");
    output.split_terminator("\n\n").map(tree).collect()
}

#[test]
fn function_words_give_way() {
    assert_eq!(
        trees(&parse("--ud", "cats, and dogs have been seen.").stdout),
        [
            "cats/7/nsubj:pass ,/4/punct and/4/cc dogs/1/conj have/7/aux been/7/aux seen/0/root ./7/punct"
        ]
    );
}

#[test]
fn contractions_and_clitics_are_multiword_tokens() {
    let expected = "# sent_id = 1\n# text = cats've been seen inna town!
1-2 cats've _ _ _ _ _ _ _ _
1 cats cat NOUN n Number=Plur 4 nsubj:pass _ _
2 've have AUX aux _ 4 aux _ _
3 been be AUX aux _ 4 aux _ _
4 seen see VERB v _ 0 root _ _
5-6 inna _ _ _ _ _ _ _ _
5 in in ADP prep _ 7 case _ _
6 the the DET _ _ 7 det _ _
7 town town NOUN n Number=Sing 4 obl _ SpaceAfter=No
8 ! ! PUNCT _ _ 4 punct _ _\n\n";
    assert_eq!(parse("--ud", "cats've been seen inna town!").stdout.replace('\t', " "), expected);
}

#[test]
fn each_reading_has_its_own_id_and_each_line_is_accounted_for() {
    let run = parse("--ud", "cats see dogs in town\n\ncats see wugs\n");
    let comments: Vec<_> = run
        .stdout
        .lines()
        .filter(|line| line.starts_with("# s") || line.starts_with("# p"))
        .collect();
    let ids = ["# sent_id = 1", "# sent_id = 1-reading2", "# sent_id = 2"];
    assert_eq!(
        comments,
        [&ids[..], &["# parse_status = no reading", "# parse_reason = unknown: wugs"]].concat()
    );
    assert_eq!(run.status, 1);
    assert!(
        parse("--ud --max 1", "cats see dogs in town")
            .stdout
            .contains("# parse_status = incomplete")
    );
}

#[test]
fn kept_annotation_selects_among_readings() {
    let kept = |options, last: &str| {
        let input = conllu(&format!("1 cats; 2 see; 3 dogs; 4 , ; {last}"));
        parse(&format!("--input conllu --keep {options}"), &input)
    };
    let attached = "cats/2/nsubj see/0/root dogs/2/obj ,/6/punct in/6/case town/3/nmod";
    assert_eq!(trees(&kept("--ud", "5 in; 6 town NOUN Number=Sing 3").stdout), [attached]);
    assert!(
        trees(&kept("--format conllu", "5 in _ _ 3; 6 town").stdout)[0]
            .ends_with("in/3/adjunct town/5/noun")
    );
    for (options, last, reason) in [
        ("--ud", "5 in; 6 town _ _ 1", "the nearest lacks HEAD 1 for word 6 `town`"),
        ("--ud", "5 in VERB; 6 town NOUN", "no reading with UPOS VERB for word 5 `in`"),
        ("--format conllu", "5 in _ _ 1; 6 town n", "no reading with HEAD 1 for word 5 `in`"),
        (
            "--format conllu",
            "5 in; 6 town _ number=pl",
            "no reading with FEATS number=pl for word 6 `town`",
        ),
        ("--format conllu", "5 in _ _ _ adjunt; 6 town", "did you mean `adjunct`?"),
    ] {
        let run = kept(options, last);
        assert!(run.status == 1 && run.stderr.contains(&format!("{reason}\n")), "{}", run.stderr);
    }
}

#[test]
fn other_lines_and_columns_survive_and_a_bad_sentence_is_skipped() {
    let good = "# id\n# sent_id = a\n# text = cats seedogs\n0.1\tx\t_\t_\t_\t_\t_\t_\t1:a\t_\n1\tcats\tL\tn\tX\tnumber=pl\t2\tsubject\t2:b\tM=1\n\
        2-3\tseedogs\t_\t_\t_\t_\t_\t_\t_\t_\n2\tsee\tL\tv\tX\t_\t0\troot\t_\t_\n\
        3\tdogs\tL\tn\tX\tnumber=pl\t2\tobject\t_\t_\n3.1\ty\t_\t_\t_\t_\t_\t_\t_\t_\n\n";
    let input = conllu("1 cats; 2-2 see") + &good.replace("2\tobject", "1\twrong");
    let run = parse("--input conllu --format conllu", &input);
    assert_eq!((run.status, run.stdout.as_str()), (2, good));
    assert!(run.stderr.contains("<stdin>:2: the range `2-2`"), "{}", run.stderr);
}

#[test]
fn each_reading_has_an_id_and_a_text_and_only_the_first_opens_the_document() {
    let words = conllu("1-2 catssee; 1 cats; 2 see; 3 dogs; 4 in; 5 town; 6 !");
    let words =
        words.replace("town\t_\t_\t_\t_\t_\t_\t_\t_", "town\t_\t_\t_\t_\t_\t_\t_\tSpaceAfter=No");
    let run = parse("--input conllu --ud", &format!("# newdoc id = d\n# newpar\n{words}"));
    let comments: Vec<_> = run.stdout.lines().filter(|line| line.starts_with('#')).collect();
    let text = "# text = catssee dogs in town!";
    assert_eq!(
        comments,
        ["# newdoc id = d", "# newpar", "# sent_id = 1", text, "# sent_id = 1-reading2", text]
    );
}

#[test]
fn one_warning_says_that_deps_no_longer_fits() {
    let warnings = |head: &str| {
        let sentence = format!(
            "1\tcats\t_\t_\t_\t_\t2\tnsubj\t2:nsubj\t_\n2\tsee\t_\t_\t_\t_\t0\troot\t0:root\t_\n\
            3\tdogs\t_\t_\t_\t_\t{head}\tobj\t{head}:obj\t_\n\n"
        );
        parse("--input conllu --ud", &sentence.repeat(2)).stderr.matches("DEPS").count()
    };
    assert_eq!((warnings("2"), warnings("1")), (0, 1));
}

#[test]
fn the_comma_before_an_extraposed_clause_hangs_on_it() {
    let args = ["parse", "-g", "de", "--ud", "--require", "bellt<*<Hund"];
    let run = valenz_fed(&args, "Sie hat den Hund gesehen, der bellt.");
    assert!(trees(&run.stdout)[0].contains(" ,/8/punct "), "{}", run.stdout);
}

#[test]
fn a_pair_of_marks_hangs_from_the_phrase_that_it_encloses() {
    for flags in [&["--max", "1"], &["--best", "1"]] {
        let args = [&["parse", "-g", "de", "--ud"], &flags[..]].concat();
        let run = valenz_fed(&args, "Der Film „Das Boot“ gefällt der Ministerin (SPD) gut.");
        let tree = &trees(&run.stdout)[0];
        for mark in [" „/5/", " “/5/", " (/11/", " )/11/"] {
            assert!(tree.contains(mark), "{tree}");
        }
        let tree = &trees(&valenz_fed(&args, "Er sagt: „Ich komme.“").stdout)[0];
        assert!(tree.ends_with(" ./6/punct “/6/punct"), "{tree}");
    }
}
