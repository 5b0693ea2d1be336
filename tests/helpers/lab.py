"""Driving the what-if lab as a browser does, without one."""

import base64
import datetime
import re

from lotsizing.facilities import FACILITY_FIELDS


def says(lab):
    _ = lab.solution  # waits for the work to end
    assert "Unexpected" not in lab.status.text
    return lab.status.text


def paste(lab, tab, row, column, block):
    """Put a block of texts into the grid."""
    lab.values.tab.value = tab
    name = lab.values.grid.sheet["rows"][row]
    message = {
        "title": tab,
        "name": name,
        "row": row,
        "column": column,
        "block": block,
        "ticket": "t",
    }
    message["opening"] = lab.values.grid.sheet["opening"]
    lab.values.grid._handle_custom_msg(message, [])


def enter(prompt, text, button=None):
    """Type into a box, and press Enter or one of its buttons."""
    prompt._handle_custom_msg({"button": button or prompt.buttons[0], "text": text}, [])


def press(lab, name):
    (lab.toolbar.buttons | lab.results.buttons)[name].click()


def click(lab, *key):
    """Click on a mark of the picture."""
    says(lab)
    lab.canvas._handle_custom_msg({"values": lab.canvas.scene.keyed()[key].click}, [])


def table_texts(lab):
    says(lab)
    return re.findall(r">([^<>]+)<", lab.results.tables.value)


def type_in(lab, facility, field, text, period=0):
    paste(lab, FACILITY_FIELDS[field].words, lab.problem.index(facility), period, [[text]])


def cells(lab):
    return lab.values.grid.sheet["cells"]


def upload(lab, name, content, *more):
    """Upload a file, with perhaps more pairs of a name and a content."""
    usual = {"type": "", "last_modified": datetime.datetime.now(datetime.UTC)}
    lab.file.button.value = tuple(
        usual | {"name": own_name, "size": len(data), "content": memoryview(data)}
        for own_name, data in [(name, content), *more]
    )


def downloads(lab):
    lab.panel.value = "Files"
    says(lab)
    links = re.findall(r'base64,(.*?)">(.*?)<', lab.results.links.value)
    return {name: base64.b64decode(content) for content, name in links}
