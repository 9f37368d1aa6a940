#!/usr/bin/env bash
# Writes this folder's files again from sources/. It needs LibreOffice, ImageMagick, poppler-utils and the DejaVu fonts.
# The tests need none of them. message.msg was written by the npm package @tutao/oxmsg, with letter.doc attached.
set -euo pipefail
cd "$(dirname "$0")"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

office() { soffice "-env:UserInstallation=file://$scratch/profile" --headless "$@" >/dev/null; }
for type in doc docx odt rtf epub; do office --convert-to $type sources/letter.fodt; done
for type in xls xlsx ods; do office --convert-to $type sources/bills.fods; done
for type in ppt pptx odp; do office --convert-to $type sources/talk.fodp; done
office --convert-to 'pdf:writer_pdf_Export:{"ExportNotes":{"type":"boolean","value":"true"}}' sources/letter.fodt
office --convert-to pdf sources/layout.fodt

cp sources/lock.xba "$scratch/profile/user/basic/Standard/Module1.xba"
lock() { office "macro:///Standard.Module1.SaveLocked(\"$PWD/sources/$1\",\"$PWD/locked.$2\",\"$3\")"; }
lock letter.fodt doc 'MS Word 97'
lock bills.fods xls 'MS Excel 97'
lock bills.fods ods calc8
office --convert-to 'pdf:writer_pdf_Export:{"EncryptFile":{"type":"boolean","value":"true"},"DocumentOpenPassword":{"type":"string","value":"orchard"}}' --outdir "$scratch" sources/layout.fodt
mv "$scratch/layout.pdf" locked.pdf

page() { convert -size 1100x300 xc:white -font DejaVu-Serif -pointsize 36 -annotate +60+90 "$1" -colorspace Gray -depth 4 -strip "${@:2}"; }
page 'The beehives stand behind the barn.\nHoney is collected twice a year.\nVisitors should wear a veil.' scan.png
page 'La récolte des pêches a déjà commencé.\nLes fruits mûrs sont livrés à la coopérative.' -quality 60 french.jpg
for angle in 90 180 270; do convert scan.png -rotate $angle -strip turned-$angle.png; done
convert scan.png french.jpg -threshold 60% -compress Group4 fax.tiff
convert -size 300x200 gradient:white-gray -depth 4 -strip blank.png

# A typed page, then a scanned one. Debian's ImageMagick writes no PDF.
office --convert-to pdf --outdir "$scratch" scan.png
echo 'This typed page comes before a scanned one, and has enough text of its own to need no OCR at all.' >"$scratch/typed.txt"
office --convert-to pdf --outdir "$scratch" "$scratch/typed.txt"
pdfunite "$scratch/typed.pdf" "$scratch/scan.pdf" mixed.pdf
