"""What the course needs to run in a browser, under JupyterLite. `start.py book --live` packs it.

python.js    starts Python with the course's libraries, in the kernel's worker
kernel       prepares that Python for the course
highs_core   stands in for `highspy._core`, over HiGHS in WebAssembly
entry.js     what JupyterLite loads first; plugins.js lists the rest
drive.js     mends the store of files in the browser, and files.js reads and writes it
arrival.js   opens the lesson that the address names, and runs it if asked
bar.js       what Python is doing, the buttons for a student's work, and notices
saving.js    saves each change, and never over what another tab has written
work.js      downloads and restores that work
editions.js  offers a newer lesson beside the student's copy
"""
