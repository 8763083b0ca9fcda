"""The static site: the same session, run by Pyodide in the browser. Its shell is browser/site/."""
