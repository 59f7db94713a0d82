"""Parts of pages: a folder for each page, and shared/ for what several show."""
