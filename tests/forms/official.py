"""An invented railway's official ticket, as a PDF that can be filled in."""

from io import BytesIO

from reportlab.lib.pagesizes import A5
from reportlab.pdfbase.pdfdoc import PDFDictionary, PDFName, PDFString
from reportlab.pdfgen.canvas import Canvas

from desktop.desk.own_blank import Area

WIDTH, HEIGHT = A5
BOXES = {
    "Form number": ("Serial", 300, 62, 90, 30),
    "Train": ("1  Train No.", 30, 140, 130, 34),
    "Issued to": ("2  To the driver", 180, 140, 210, 34),
    "From": ("3  You are authorised to proceed from", 30, 210, 360, 34),
    "To": ("4  as far as", 30, 280, 360, 34),
    "Issued by": ("5  Signaller’s name, date and time", 30, 420, 360, 50),
}


def area_of(item):
    return Area(0, *BOXES[item][1:])


def official_ticket(*, fillable=False, script=""):
    canvas = Canvas(made := BytesIO(), A5)
    canvas.setFillColorRGB(0.1, 0.25, 0.5)
    canvas.setStrokeColorRGB(0.1, 0.25, 0.5)
    canvas.rect(16, 34, WIDTH - 32, HEIGHT - 68)
    canvas.setFont("Times-Bold", 17)
    canvas.drawString(30, HEIGHT - 66, "TABLELAND RAILWAY")
    canvas.setFont("Times-Roman", 13)
    canvas.drawString(30, HEIGHT - 86, "Form T.7  Pilot Staff Ticket")
    canvas.drawString(30, HEIGHT - 360, "Do not accept this ticket unless you have seen the staff.")
    for item, (caption, left, top, width, height) in BOXES.items():
        canvas.setFont("Times-Roman", 10)
        canvas.drawString(left, HEIGHT - top + 4, caption)
        canvas.rect(left, HEIGHT - top - height, width, height)
        if fillable:
            size = {"width": width, "height": height, "x": left, "y": HEIGHT - top - height}
            canvas.acroForm.textfield(name=item.upper().replace(" ", "_"), value="OLD", **size)
    if script:
        action = PDFDictionary({"S": PDFName("JavaScript"), "JS": PDFString(script)})
        canvas.setCatalogEntry("OpenAction", action)
    canvas.save()
    return made.getvalue()
