import epiloop


def test_the_demo_says_that_it_is_simulated_and_finds_the_region_that_turned(cli):
    assert cli("demo").out.startswith("SIMULATED DATA.")
    advice = cli("demo", "--json").json
    assert advice["simulated"]
    urgent = [region["region"] for region in advice["regions"][1:] if region["action"] == "tighten"]
    assert urgent == ["Harbour"]


def test_its_saved_files_give_the_same_advice(tmp_path):
    shown = epiloop.demo(examples=tmp_path, seed=5)
    again = epiloop.advise(
        tmp_path / "survey.csv",
        capacity="0.5%",
        populations=tmp_path / "populations.csv",
        interventions=tmp_path / "measures.csv",
    )
    assert again.regions == shown.regions != epiloop.demo(seed=6).regions
    assert all("simulated" in path.read_text() for path in tmp_path.iterdir())


def test_it_never_replaces_a_users_file(cli, tmp_path):
    (tmp_path / "measures.csv").write_text("mine")
    finished = cli("demo", "--examples", tmp_path)
    assert (finished.code, "already exists" in finished.err) == (2, True)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]
