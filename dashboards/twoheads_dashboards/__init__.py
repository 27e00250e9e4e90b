"""Everything that people look at: tables, statistics, figures, pages and Flower."""
