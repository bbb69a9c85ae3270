"""What every page shares: the visit, forms, templates, headers and error pages."""
