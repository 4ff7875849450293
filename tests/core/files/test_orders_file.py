"""A day's orders are read from a spreadsheet as planners write it, and each mistake is named with its row."""

import pytest

from mmal_core import InputError, Order, read
from mmal_core.files.excel import one_sheet
from mmal_core.files.orders_file import with_orders

LINE = read("cars-day")
ORDERS = (Order("7", "Estate", ["Sunroof", "Tow bar"]), Order("8", "Plug-in"))


def orders_in(content):
    line, notes = with_orders(LINE, "orders.csv", content.encode() if isinstance(content, str) else content)
    return line.orders, " ".join(notes)


@pytest.mark.parametrize(
    "content",
    [
        'Order,Model,Options\n7,Estate,"Sunroof, Tow bar"\n8,Plug-in,\n',
        "Order no.;Model;Options\n7;estate;sunroof|Tow\u00a0bar\n8;PLUG-IN;-\n\nTotal;;\n",
        "Monday\n\nVIN\tBody\tSunroof\tTow bar\tColour\n7\tEstate\tx\t✓\tred\n8\tPlug-in\tno\t0\tblue\n",
        "order,model,sunroof,tow_bar\n7,Estate,1.0,1.0\n8,Plug in,0.0,\n",
        one_sheet(
            "Day",
            [["Orders of today"], ["Auftrag", "Modell", "Sunroof", "Tow bar"], [7, "Estate", 1, "ja"], [8, "Plug-in"]],
        ),
    ],
    ids=["list", "any case", "ticks under a heading", "a program's export", "workbook"],
)
def test_lists_and_ticks_give_the_same_orders(content):
    assert orders_in(content)[0] == ORDERS


def test_a_quantity_repeats_its_row():
    assert [order.id for order in orders_in("Model,Qty\nEstate,2\nPlug-in,1\n")[0]] == ["1", "2", "3"]
    assert [order.id for order in orders_in("Order,Model,Qty\nA,Estate,2\n")[0]] == ["A/1", "A/2"]


def test_ticks_for_no_option_of_the_line_are_pointed_out():
    _, notes = orders_in("Order,Model,Sun roof\n1,Estate,\n2,Estate,x\n")
    assert "row 3, column C (Sun roof) is ticked, but the line has no such option" in notes


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("Order,Model\n1,Estate\n2,Van\n", "row 3, column B (Model): the model “Van” is unknown"),
        ("Order,Model,Options\n1,Estate,Spoiler\n", "row 2, column C (Options): the option “Spoiler” is unknown"),
        ("Order,Model\n1,Estate\n1,Estate\n", "row 3, column A (Order): order 1 is already in row 2"),
        ("Order,Model\n#REF!,Estate\n", "row 2, column A (Order): the id is the error #REF!"),
        ("Order,Model\n,Estate\n", "row 2, column A (Order): the order has no id"),
        ("Order,Model,Sunroof\n1,Estate,maybe\n", "row 2, column C (Sunroof): “maybe” is no tick"),
        ("Model,Qty\nEstate,1.5\n", "no whole number"),
        ("Model,Qty\nEstate,1e9\n", "the limit is 20,000"),
        ("Order,Model\n", "no order follows"),
        ("Task,Time\n1,5\n", "No orders were found"),
        ("", "empty"),
    ],
)
def test_a_mistake_is_named_with_its_place(content, words):
    with pytest.raises(InputError) as error:
        orders_in(content)
    assert words in str(error.value)
