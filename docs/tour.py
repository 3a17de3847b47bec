# %% [markdown]
# # From a table to one schedule
#
# A notebook in the "percent" format. VS Code, PyCharm and Spyder run its cells, and so does Jupyter with Jupytext.
# Run it from the folder that holds `problems/`. It needs pandas. The shop is made up; its times are minutes.

# %%
# ruff: noqa: B018 (a cell shows its last value)
import pandas

import paretoshop
from paretoshop.decision import portraits, replays
from paretoshop.views import front_figure, gantt_figure

operations = pandas.read_csv("problems/print-shop.csv")
shop = paretoshop.read(operations, unit="min")
shop

# %% [markdown]
# ## Fronts are values
#
# Search twice, with a budget of iterations so that each seed repeats. `+` keeps the best of both.

# %%
goals = ["makespan", "total_tardiness", "total_workload"]
first, second = (paretoshop.explore(shop, goals, iterations=100_000, seed=seed) for seed in (1, 2))
front = first + second
reference = front.reference_point()
{name: each.hypervolume(reference) / front.hypervolume(reference) for name, each in {"1": first, "2": second}.items()}

# %%
quick = front[front["makespan"] <= 1.1 * front["makespan"].min()]
quick.to_dataframe().describe()

# %% [markdown]
# ## A shortlist

# %%
few = paretoshop.shortlist(front, 4)
front_figure({"All": front, "Shortlist": few})

# %%
for portrait in portraits(front, 4):
    print(f"Row {portrait.row}:", *portrait.sentences())

# %% [markdown]
# ## "I would like about this"

# %%
wishes = {"makespan": {"aspiration": 1000}, "total_tardiness": {"aspiration": 200}}
choice = paretoshop.select(front, wishes)
print(choice.values)
print(*paretoshop.rates(front, choice).sentences(), *paretoshop.firmness(front, wishes).sentences(), sep="\n")

# %% [markdown]
# ## Better here; this may suffer
#
# A short search from the chosen schedule. It raises `NoSolutionError` if it finds nothing.

# %%
answers = paretoshop.improve(front, choice, better="total_workload", may_suffer=goals[:2], iterations=50_000)
answers

# %% [markdown]
# ## Will it hold?

# %%
outcomes = replays(few, spread=0.2, seed=1)
print(*outcomes.sentences(), sep="\n")
pandas.DataFrame({row: replay.on_time for row, replay in outcomes.by_row.items()})

# %% [markdown]
# ## The plan for the floor
#
# Start work as late as does no harm, with half an hour in hand.

# %%
plan = paretoshop.hold_back(choice.schedule, margin=30)
print(paretoshop.release_dates(plan))
gantt_figure(plan)

# %%
plan.to_dataframe().head()
