"""From a question to a decision on the command line: sketches, exploring, figures and money."""

import csv
import io
import re

import pytest
from harness import job_body
from terminal import Shell, records, rows
from test_money import ELECTION

# Four corners, 11 km apart, with 50%, 25%, 15% and 10% of the riders.
CORNERS = (
    "id,lat,lon,cost,side\na,40,-74,60,west\nb,40.1,-74,30,west\nc,40.2,-74,20,east\nd,40.3,-74,5,east\n"
)
RIDERS = "lat,lon,people\n40,-74,5000\n40.1,-74,2500\n40.2,-74,1500\n40.3,-74,1000\n"
OPEN = "--dataset open --radius 3000"


@pytest.fixture(scope="module")
def hushpick(shared, tmp_path_factory):
    shell = Shell(tmp_path_factory.mktemp("plans"), shared.url, shared.token)
    shared.ground_set(CORNERS, name="corners")
    shell.write("riders.csv", RIDERS)
    shell("dataset create open --public --count people --ground-set corners")
    shell("dataset upload open riders.csv")
    return shell


@pytest.fixture
def private(shared):
    return shared.dataset(RIDERS, columns={"count": "people"}, ground_set="corners")


def charges(client, dataset):
    return [each["epsilon"] for each in client.listed(f"/v1/datasets/{dataset}/ledger", "entries")]


def test_from_a_sketch_to_a_figure_with_two_charges(hushpick, shared, private):
    assert ["It would cost", "epsilon 1"] in rows(
        hushpick(f"sketch create --dataset {private} --epsilon 1 --dry-run").out
    )
    sketch = hushpick(f"sketch create --dataset {private} --epsilon 1 --label May").out.strip()
    explore = f"explore --sketch {sketch} --radius 3000 --rank 1,2"
    assert "SERVED" not in hushpick(explore, says="--figures").out
    hushpick(f"{explore} --target 80%", 4, f"dataset set {private} --figures")

    hushpick(f"dataset set {private} --figures")
    table = hushpick(explore).out
    assert [float(each["SERVED*"][:-1]) for each in records(table)] == pytest.approx([50, 75], abs=2)
    assert "optimistic" in table and "within 3 km" in table
    assert "estimated_mean" in hushpick(f"{explore} --format csv", says="optimistic").out
    assert len(shared.listed(f"/v1/jobs?dataset={private}", "jobs")) == 1

    job = hushpick(
        f"run --sketch {sketch} --scale 2000 --rank 2 --within 3000 --label Final --print-id"
    ).out.strip()
    assert re.search(
        r"7\d\.\d% of people are within 3 km .* rough, .* optimistic", hushpick(f"job show {job}").out
    )
    said = hushpick(f"figure --job {job} --radius 500 --epsilon 0.5").out
    mean, _, low, high = map(float, re.findall(r"([\d.]+)%", said))
    assert "% of people are within 500 m" in said and low <= mean <= high and 74 < low < high < 76
    assert charges(shared, private) == [1, 0.5]

    listed = records(hushpick(f"job list --dataset {private}").out)
    assert [(each["ASKED"], each["LABEL"]) for each in listed] == [
        ("Cover the most people, radius 500 m", "-"),
        (f"Be close to people, scale 2 km; up to 2 sites; on sketch {sketch[:6]}", "Final"),
        ("-", "May"),
    ]
    assert [each["ID"] for each in records(hushpick(f"sketch list --dataset {private}").out)] == [sketch]
    assert sketch in hushpick("__complete run --sketch ''").out.split()
    hushpick(f"sketch delete {sketch}")
    hushpick(explore, 5, "hushpick sketch list")


def test_a_figure_of_a_given_set_or_by_a_jobs_own_objective(hushpick, private):
    hushpick(f"dataset set {private} --figures")
    given = hushpick(f"figure --dataset {private} --radius 500 --epsilon 5 c d --json").json
    assert given["figure"]["mean"] == pytest.approx(0.25, abs=0.01)
    job = hushpick(f"run --dataset {private} --scale 2000 --rank 1 --epsilon 5 --print-id").out.strip()
    assert re.search(r"about (49|50)\.\d% .* 2 km", hushpick(f"figure --job {job} --epsilon 5").out)
    assert "Figures" not in hushpick(f"dataset set {private} --no-figures --no-ground-set").out
    hushpick(f"figure --job {job} --epsilon 5", 4, "--figures")


def test_a_jobs_request_runs_again_and_its_figures_are_listed(hushpick, private):
    hushpick(f"dataset set {private} --figures")
    job = hushpick(f"run --dataset {private} --radius 3000 --rank 1 --epsilon 5 --print-id").out.strip()
    assert records(hushpick(f"job figures {job}").out) == []
    figure = hushpick(f"figure --job {job} --epsilon 50 --print-id").out.strip()
    (listed,) = records(hushpick(f"job figures {job}").out)
    assert listed["ID"] == figure and listed["ABOUT"].startswith("50.0% of people are within 3 km")
    request = hushpick(f"job request {job}").out.encode()
    assert hushpick("run -f - --format ids", stdin=request).out == "a\n"


def test_groups_are_declared_planned_for_and_measured(hushpick):
    plans = ["plan", "Member", "Member", "Casual", "Casual"]
    hushpick.write(
        "plans.csv", "".join(f"{row},{plan}\n" for row, plan in zip(RIDERS.split(), plans, strict=True))
    )
    for name, privacy in (("plans", "--public"), ("paid", "--budget 500 --figures")):
        declared = "--count people --ground-set corners --group plan=plan:Member,Casual"
        hushpick(f"dataset create {name} {privacy} {declared}")
        shown = dict(rows(hushpick(f"dataset upload {name} plans.csv").out)[1:])
        assert shown["Rows by plan"] == "Member: 2, Casual: 2, other: 0"
    assert "plan: (column: plan, values: (Member, Casual))" in hushpick("dataset show plans").out

    def parts(text):
        return {each["PART"]: each for each in records(text[text.index("PART ") :])}

    job = "--dataset plans --radius 3000"
    assert hushpick(f"run {job} --rank 1 --where plan=Casual --where plan=other --format ids").out == "c\n"
    served = [
        parts(hushpick(f"run {job} --rank 2 --{way} plan").out)["Casual"]["SERVED"]
        for way in ("parts", "fair")
    ]
    assert served == ["0.0%", "60.0%"]
    assert records(hushpick(f"explore {job} --rank 2 --fair-area side").out)[0]["WORST"] == "60.0% east"
    assert parts(hushpick(f"evaluate {job} --by-area side a").out)["west"]["PEOPLE"] == "7500"

    paid = "--dataset paid --radius 3000 --epsilon 100"
    plan = hushpick(f"run {paid} --rank 1 --where plan=Casual --print-id").out.strip()
    assert "about 60.0%" in hushpick(f"figure --job {plan} --epsilon 100").out
    casual = parts(hushpick(f"figure {paid} --by plan --existing a a c").out)["Casual"]
    assert casual["SERVED"] == "60.0%" and casual["CHANGE IN POINTS"].startswith("+60.0 (")


def test_one_file_serves_a_job_its_sketch_and_its_rehearsal(hushpick, shared, private):
    hushpick.write("job.json", job_body(private, "corners", 2, rank=1))
    sketch = hushpick("sketch create -f job.json").out.strip()
    assert hushpick(f"run -f job.json --sketch {sketch} --format ids").out == "a\n"
    assert len(hushpick(f"explore -f job.json --sketch {sketch} --rank 1,2 --json").json["plans"]) == 2
    assert (
        "through a new sketch"
        in hushpick("rehearse -f job.json --dataset open --sketch --epsilons 1 --runs 3").out
    )
    assert charges(shared, private) == [2]


def test_a_figure_never_spends_the_epsilon_of_a_jobs_file(hushpick, shared, private):
    hushpick(f"dataset set {private} --figures")
    job = job_body(private, "corners", 2, rank=1)
    hushpick.write("job.json", job)
    hushpick("figure -f job.json a", 2, "--epsilon AMOUNT")
    hushpick("figure -f job.json a --epsilon 0.25")
    hushpick.write("figure.json", {key: job[key] for key in job if key != "matroid"} | {"selected": ["a"]})
    hushpick("figure -f figure.json")
    assert charges(shared, private) == [0.25, 2]


def test_a_figure_never_measures_the_new_items_of_a_reused_name(hushpick, shared, private):
    hushpick(f"dataset set {private} --figures")
    sites = shared.ground_set(CORNERS)
    job = shared.run(job_body(private, sites, 2, rank=1))["id"]
    hushpick(f"groundset delete {sites}")
    shared.ground_set(CORNERS.replace("-74", "-73"), sites)
    hushpick(f"figure --job {job} --epsilon 1", 5, "--ground-set")
    hushpick(f"figure --job {job} --epsilon 0.5 --ground-set corners")
    assert charges(shared, private) == [2, 0.5]


def test_an_analyst_sees_what_is_left_of_a_share(hushpick, private):
    hushpick(f"token create sharer --dataset {private} --share 0.5 -o sharer.token")
    hushpick(f"run --dataset {private} --radius 3000 --rank 1 --epsilon 0.2 --token-file sharer.token")
    shown = records(hushpick(f"budget {private} --token-file sharer.token").out)[0]
    assert (shown["SPENT"], shown["LEFT FOR YOU"]) == ("0.2", "0.3")
    assert "FOR YOU" not in hushpick(f"budget {private}").out


def test_an_outsider_explores_and_can_spend_nothing(hushpick, shared, private):
    sketch = shared.sketch(private, "corners")
    hushpick(f"token create outsider --dataset {private} --access sketches --quota 1.5M -o outsider.token")
    shown = dict(rows(hushpick("token show outsider").out))
    assert (shown["Access"], shown["Stored"]) == ("sketches", "0 bytes of 1.5 MiB")
    job = "--radius 3000 --rank 1 --token-file outsider.token"
    assert records(hushpick(f"explore --sketch {sketch} {job}").out)[0]["ADDED"] == "a"
    hushpick(f"run --dataset {private} --epsilon 1 {job}", 4, "--sketch")


def test_each_plan_is_compared_with_the_one_a_step_before(hushpick):
    table = records(hushpick(f"explore {OPEN} --money 55,90 --rank 1,2").out)
    columns = "MONEY", "RANK", "COST", "SERVED", "SINCE", "KEPT", "DROPPED", "ADDED"
    assert [[plan[name] for name in columns] for plan in table] == [
        ["55", "1", "30", "25.0%", "-", "-", "-", "b"],
        ["55", "2", "50", "40.0%", "plan 1", "1", "-", "c"],
        ["90", "1", "60", "50.0%", "plan 1", "0", "b", "a"],
        ["90", "2", "90", "75.0%", "plan 3", "1", "-", "b"],
    ]


@pytest.mark.parametrize(
    "more, says",
    [
        ("--target 0.5", "It takes 1 item to reach 50%"),
        ("--target 80%", "It takes 3 items to reach 80%"),
        ("--target 70% --include c --include d", "It takes 3 items to reach 70%"),
        ("--target 80% --exclude a", "No number of items reaches 80%"),
        ("--target 80% --by side --limit 1,2", "Plan 1 is the largest that is allowed.\nIt takes 3 items"),
    ],
)
def test_how_many_sites_for_a_share(hushpick, more, says):
    assert says in hushpick(f"explore {OPEN} {more}").out


def test_exploring_as_csv_keeps_ids_as_text(hushpick, shared):
    shared.ground_set(
        [{"id": '=1+"1",\t2', "lat": 40, "lon": -74}, {"id": "z", "lat": 0, "lon": 1}], name="sly"
    )
    (plan,) = csv.DictReader(
        io.StringIO(hushpick(f"explore {OPEN} --ground-set sly --rank 1 --format csv").out)
    )
    assert (plan["selected"], plan["mean"]) == ('\'=1+"1",\t2', "0.5")


def test_worthless_answers_say_why(hushpick, shared):
    shared.ground_set("id,lat,lon\nx,48.8,2.3\ny,48.9,2.3\nz,49,2.3\n", name="paris")
    far = f"{OPEN} --ground-set paris"
    hushpick(f"run {far} --rank 1", says="Nothing is served")
    assert hushpick(f"explore {far} --rank 1,2").err.count("Plan 1, 2: Nothing is served") == 1
    assert "measured nothing" in hushpick(f"rehearse {far} --rank 1", says="Nothing is served").out


def test_evaluate_gives_the_people_and_the_mean(hushpick):
    said = "10,000 agents, so 75.0% of people are within 3 km of a chosen site"
    assert hushpick(f"evaluate {OPEN} a b", says=said).out == "7500\n"


def test_only_metres_are_called_metres_and_weights_are_told(hushpick):
    hushpick("evaluate --dataset open --radius 0.01 --metric l1 a", says="within 0.01 (along the axes) of")
    hushpick("dataset create spend --public --weight people --max-weight 5000 --ground-set corners")
    hushpick("dataset upload spend riders.csv")
    hushpick("evaluate --dataset spend --radius 9 a", says="weight")


@pytest.mark.parametrize(
    "flags, chosen, says",
    [
        ("--money 85", "acd", "Total cost: 85 of 85"),
        ("--money 85 --rank 2", "ac", "Total cost: 80 of 85"),
        ("--per side --money-each 30", "bcd", "side east: 25 of 30"),
        ("--per side --money-for west=60 --money-for east=5 --cost cost", "ad", "side west: 60 of 60"),
        ("--money 50 --per side --money-each 30 --by side --limit 1", "bc", "Total cost: 50 of 50"),
    ],
)
def test_budgets_of_money(hushpick, flags, chosen, says):
    table = hushpick(f"run {OPEN} {flags}").out
    assert says in table and "".join(each["id"] for each in records(table)) == chosen
    assert "cost" in records(table)[0]


@pytest.mark.parametrize(
    "flags, says",
    [
        ("--money -1", "--money must"),
        ("--rank 0 --money 5", "--rank must"),
        ("--rank 2 --money 5 --per side --money-each -1", "--money-each must"),
        ("--rank 2 --per side --money-for north=1", "--money-for: "),
    ],
)
def test_a_mistake_within_an_intersection_names_its_option(hushpick, flags, says):
    hushpick(f"run {OPEN} {flags}", 6, says)


def test_a_limit_still_counts_items_and_points_to_money(hushpick):
    job = hushpick(f"run {OPEN} --by cost --limit 1011308 --json", says="--money 1011308").json
    assert job["matroid"] == {"type": "partition", "by": "cost", "limit": 1011308}
    assert "--money" not in hushpick(f"run {OPEN} --by side --limit 1").err


def test_one_file_and_one_short_command_run_an_election(hushpick):
    hushpick.write("election.pb", ELECTION)
    hushpick("groundset upload projects election.pb")
    hushpick("dataset create votes --kind ratings --max-value 10 --public --ground-set projects")
    hushpick("dataset upload votes election.pb")
    hushpick("groundset show projects", says="Stated budget of category Parks: 60")
    hushpick("groundset show projects", says="Stated rule: greedy")
    assert hushpick("run --dataset votes --json").json["objective"] == {"type": "funding"}
    job = hushpick("run --dataset votes --money 75 --json").json
    measured = hushpick(f"evaluate --job {job['id']} --json").json["mean"]
    assert measured == pytest.approx(
        hushpick("explore --dataset votes --money 75 --json").json["plans"][0]["mean"]
    )
    for name, rule, says in (("shares", "rule;equalshares\n", "not offered"), ("unruled", "", "--cap N")):
        hushpick.write("other.pb", ELECTION.replace("rule;greedy\n", rule))
        hushpick(f"groundset upload {name} other.pb")
        hushpick(f"run --dataset votes --ground-set {name}", 2, says)
    assert (
        hushpick("run --dataset votes --cap 10 --format ids", says="category Sport: 40 of 40").out == "2\n3\n"
    )
    assert hushpick("run --dataset votes --cap 10 --money stated --rank 1 --format ids").out == "2\n"
