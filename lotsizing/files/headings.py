"""What a heading in someone's spreadsheet means."""

import re
import unicodedata
from collections.abc import Sequence

_WORDS = {
    "demand": "demand, demands, d, dt, requirement, requirements, gross requirements, forecast, "
    "net requirements, market demand, demand forecast, forecast demand, sales, orders, demande, "
    "demanda, bedarf, nachfrage",
    "capacity": "capacity, capacities, cap, production capacity, max production, "
    "maximum production, capacite, capacidad, kapazitat",
    "setup_cost": "setup, setup cost, setup costs, fixed cost, fixed costs, order cost, "
    "ordering cost, k, rustkosten",
    "unit_cost": "unit cost, unit costs, variable cost, production cost, unit production cost, "
    "purchase cost, cost per unit, stuckkosten",
    "holding_cost": "holding, holding cost, holding costs, inventory cost, inventory holding cost, "
    "unit holding cost, carrying cost, storage cost, h, lagerkosten",
    "backlog_cost": "backlog cost, backorder cost, backlogging cost, shortage cost",
    "backlog_periods": "backlog periods, backlog limit",
    "lead_time": "lead time",
    "initial_stock": "initial stock, initial inventory, opening stock, opening inventory, "
    "starting stock, starting inventory",
    "period": "period, periods, t, time, time period, month, months, week, weeks, day, date, "
    "quarter, year, periode, periodo, mois, monat, mes, woche, semaine, datum",
    "facility": "facility, product, item, part, sku, plant",
    "total": "total, totals, sum, grand total, total demand, average, mean, summe, gesamt, somme",
}
_MEANING = {
    word.replace(" ", ""): key for key, words in _WORDS.items() for word in words.split(",")
}


def squeezed(text: str) -> str:
    """Only the letters and digits, in lower case and without accents."""
    return "".join(c for c in unicodedata.normalize("NFKD", text.casefold()) if c.isalnum())


def meaning(text: str) -> str | None:
    """A facility's field, or "period", "facility" or "total". Units and remarks do not count."""
    if len(text) > 300:
        return None
    bare = re.sub(r"[(\[].*?[)\]]", "", text.casefold())
    short = re.split(r"\sper\s|\sin\s|[/,$€£]", bare)[0]
    return _MEANING.get(squeezed(bare)) or _MEANING.get(squeezed(short))


def facility_named(text: str, names: Sequence[str]) -> str | None:
    """The one facility that this text names, exactly or but for case and punctuation."""
    if text in names:
        return text
    word = squeezed(text)
    alike = [name for name in names if word and squeezed(name) == word]
    return alike[0] if len(alike) == 1 else None


def column_meaning(text: str, names: Sequence[str]) -> tuple[str, str | None] | None:
    """A heading's meaning, and its facility if it names one: 'Frames', 'Frames capacity'."""
    if len(text) > 300:
        return None
    if name := facility_named(text, names) or facility_named(text.split("(")[0], names):
        return "demand", name
    stranger = None
    for gap in re.finditer(r"[\s_:(-]+(?:(?:of|for|at)\s+)?", text):
        left, right = text[: gap.start()], text[gap.end() :]
        for words, rest in ((left, right.removesuffix(")")), (right, left)):
            field = _MEANING.get(squeezed(words))
            if field and (name := facility_named(rest, names)):
                return field, name
            if field == "demand" and "demand" in words.lower() and rest.strip():
                stranger = stranger or ("demand", rest.strip())
    field = None if stranger and len(stranger[1]) == 1 else meaning(text)  # Demand A ≠ demanda
    return (field, None) if field else stranger
