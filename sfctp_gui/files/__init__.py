"""Reading and writing: workbooks, CSV files, instance files and projects."""
