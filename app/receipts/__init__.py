"""A form that is sent twice, by a double click or a reload, is carried out once."""
