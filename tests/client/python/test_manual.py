import pytest

from support.docs import code_blocks


@pytest.fixture(autouse=True)
def in_folder_with_molecules(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "chembl.smi").write_text("Oc1ccccc1 phenol\nCC(=O)Oc1ccccc1C(=O)O aspirin\n")


@pytest.mark.filterwarnings("ignore:sdf has no room")
def test_the_examples_run_as_written(capsys):
    exec("".join(code_blocks("python.md", "python")), {})
    assert "phenol Oc1ccccc1" in capsys.readouterr().out


def test_the_example_on_dask_runs_as_written(client, tmp_path, monkeypatch, capsys):
    # The tests' own cluster stands in for the one that the example connects to.
    monkeypatch.setattr("dask.distributed.Client", lambda address: client)
    (tmp_path / "more.smi").write_text("Oc1ccccc1C cresol\n")
    names = {}
    exec(code_blocks("scaling.md", "python")[0].replace("/shared", str(tmp_path)), names)
    names["drugs"].close()
    assert capsys.readouterr().out.startswith("phenol\ncresol\n")
