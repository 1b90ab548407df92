-- A ledger of format 2 with simulated stops. Every later release must open it: never edit it.
PRAGMA application_id = 1114786647;
PRAGMA user_version = 2;
BEGIN TRANSACTION;
CREATE TABLE alarm_events (
    id INTEGER PRIMARY KEY,
    brake_id INTEGER NOT NULL,
    unix_s REAL NOT NULL,
    alarm TEXT NOT NULL,
    action TEXT NOT NULL,
    message TEXT NOT NULL,
    user TEXT NOT NULL,
    note TEXT NOT NULL,
    shelved_until_unix_s REAL
);
INSERT INTO "alarm_events" VALUES(4,1,1800086420.04,'life_low','raised','When raised: 89% of the rated 90 MJ is used. 11% is left, and the warning begins at 20%. Order a spare and plan the replacement.','','',NULL);
INSERT INTO "alarm_events" VALUES(10,1,1800086438.08,'life_low','cleared','When raised: 89% of the rated 90 MJ is used. 11% is left, and the warning begins at 20%. Order a spare and plan the replacement.','','',NULL);
INSERT INTO "alarm_events" VALUES(12,1,1800086438.08,'life_low','raised','When raised: 89% of the rated 90 MJ is used. 11% is left, and the warning begins at 20%. Order a spare and plan the replacement.','','',NULL);
CREATE TABLE bookings (
    id INTEGER PRIMARY KEY,
    brake_id INTEGER NOT NULL,
    unix_s REAL NOT NULL,
    method TEXT NOT NULL,
    energy_j REAL NOT NULL,
    operations INTEGER NOT NULL,
    stops INTEGER NOT NULL,
    estimated INTEGER NOT NULL,
    speed_rpm REAL,
    torque_nm REAL,
    braking_time_s REAL,
    angle_deg REAL,
    engage_time_s REAL,
    release_time_s REAL,
    resolution_s REAL,
    remaining_ratio REAL,
    air_gap_mm REAL
, energy_low_j REAL, energy_high_j REAL, load_torque_nm REAL, air_gap_low_mm REAL, air_gap_high_mm REAL, air_gap_by_energy_mm REAL, air_gap_by_timing_mm REAL);
INSERT INTO "bookings" VALUES(6,1,1800086421.27,'measured',4.93951989368811496218e+02,1,1,0,1.79824667811226186135e+03,1.90140707376592956734e+01,2.88808077508058369531e-01,1.61093365265423608435e+03,4.00000000081490725278e-02,8.00000000162981450557e-02,2.00000000040745362639e-02,NULL,NULL,4.71150962415881167542e+02,5.17856456347508697056e+02,1.78174050166188396859e-01,NULL,NULL,NULL,NULL);
INSERT INTO "bookings" VALUES(7,1,1800086430.29,'measured',4.98445500856558226148e+02,1,1,0,1.79972374105224162121e+03,1.91477111903185495123e+01,2.88989402146671903182e-01,1.61297943270716768893e+03,4.00000000081490725278e-02,8.00000000162981450557e-02,2.00000000040745362639e-02,NULL,NULL,4.80557599787774336174e+02,5.16999247195061911947e+02,4.65375122698117663078e-02,NULL,NULL,NULL,NULL);
CREATE TABLE brakes (
    id INTEGER PRIMARY KEY,
    name TEXT NOT NULL,
    model TEXT NOT NULL,
    signature TEXT NOT NULL,
    slot INTEGER,
    renamed_from TEXT,
    entries_seen INTEGER NOT NULL
);
INSERT INTO "brakes" VALUES(1,'hoist','BXL-12-10','plc/1/holding:0/0',0,NULL,0);
CREATE TABLE days (
    brake_id INTEGER NOT NULL,
    day INTEGER NOT NULL,
    operations INTEGER NOT NULL,
    stops INTEGER NOT NULL,
    estimated_stops INTEGER NOT NULL,
    energy_j REAL NOT NULL,
    torque_sum_nm REAL NOT NULL DEFAULT 0,
    torques INTEGER NOT NULL DEFAULT 0,
    engage_sum_s REAL NOT NULL DEFAULT 0,
    engage_times INTEGER NOT NULL DEFAULT 0,
    release_sum_s REAL NOT NULL DEFAULT 0,
    release_times INTEGER NOT NULL DEFAULT 0,
    last_id INTEGER NOT NULL DEFAULT 0,
    remaining_ratio REAL,
    air_gap_mm REAL, air_gap_low_mm REAL, air_gap_high_mm REAL, air_gap_by_energy_mm REAL, air_gap_by_timing_mm REAL, margin_below_j REAL NOT NULL DEFAULT 0, margin_above_j REAL NOT NULL DEFAULT 0, first_unix_s REAL, last_unix_s REAL,
    PRIMARY KEY (brake_id, day)
) WITHOUT ROWID;
INSERT INTO "days" VALUES(1,20833,2,2,0,9.60055885481331870365e+02,3.72470139682165779504e+01,2,7.99999999999272404238e-02,2,1.59999999999854480847e-01,2,2,NULL,NULL,NULL,NULL,NULL,NULL,6.69854272428560193475e+01,7.22386044112091667539e+01,1800000002.23,1800000011.25);
CREATE TABLE service_record (
    brake_id INTEGER NOT NULL,
    number INTEGER NOT NULL,
    unix_s REAL NOT NULL,
    work TEXT NOT NULL,
    user TEXT NOT NULL,
    note TEXT NOT NULL,
    operations INTEGER NOT NULL,
    stops INTEGER NOT NULL,
    estimated_stops INTEGER NOT NULL,
    lifetime_energy_j REAL NOT NULL,
    age_s REAL NOT NULL,
    model TEXT NOT NULL,
    gap_mm REAL,
    rotor_mm REAL,
    energy_j REAL,
    undoes INTEGER,
    former_model TEXT, margin_below_j REAL NOT NULL DEFAULT 0, margin_above_j REAL NOT NULL DEFAULT 0, date_unix_s REAL, torque_nm REAL, held_operations INTEGER, factor REAL, from_unix_s REAL, to_unix_s REAL, period TEXT, energy_before_j REAL, energy_after_j REAL, memory_before TEXT,
    PRIMARY KEY (brake_id, number)
) WITHOUT ROWID;
INSERT INTO "service_record" VALUES(1,1,1800086420.04,'used','tester','',2,2,0,9.60055885481331870365e+02,8.64200400000001827706e+04,'BXL-12-10',NULL,NULL,80000000.0,NULL,NULL,6.69854272428560193475e+01,7.22386044112091667539e+01,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "service_record" VALUES(1,2,1800086420.04,'corrected','tester','The inertia was twice too high',2,2,0,9.60055885481331870365e+02,8.64200400000001827706e+04,'BXL-12-10',NULL,NULL,NULL,NULL,NULL,6.69854272428560193475e+01,7.22386044112091667539e+01,NULL,NULL,NULL,0.5,NULL,1800086419.04,'{"start": {"operations": 0, "stops": 0, "estimated_stops": 0, "energy_j": 0.0, "margin_below_j": 0.0, "margin_above_j": 0.0, "is_apportioned": false}, "end": {"operations": 2, "stops": 2, "estimated_stops": 0, "energy_j": 960.0558854813319, "margin_below_j": 66.98542724285602, "margin_above_j": 72.23860441120917, "is_apportioned": false}}',9.60055885481331870365e+02,4.80027942740665935182e+02,'{"monotonic_s":87420.04000000018,"unix_s":1800086420.04,"age_s":86420.04000000018,"unsupervised_s":0.01999999999998181,"alarms":{"life_low":{"active":true,"acknowledged":false,"symptom":true,"message":"When raised: 89% of the rated 90 MJ is used. 11% is left, and the warning begins at 20%. Order a spare and plan the replacement.","raised_unix_s":1800086420.04,"changed_unix_s":1800086420.04,"shelved_until_age_s":null,"user":"","note":""}},"last_open":null,"counter":{"place":"","value":2.0,"age_s":86420.04000000018,"unseen":0,"before_reset":null,"held":null,"held_before_reset":null,"pace":[{"number":0,"count":2,"busiest":3,"seen":3},{"number":0,"count":2,"busiest":2,"seen":0},{"number":0,"count":2,"busiest":2,"seen":0}],"stop_fraction":0.0},"heat":{"duty_ratio":0.0,"cooldown_remaining_s":0.0,"since_stop_s":null,"booked_duty_ratio":null,"time_s":86420.04000000018,"stops":[[2.519999999997708,473.2054053385244,473.2054053385244,473.2054053385244],[11.539999999989504,960.0558854813319,486.8504801428075,888.9173395455051]]},"usage":{"energy_by_day_j":{"0":960.0558854813319},"operations":2,"stops":2,"mean_operation_j":480.02794274066594,"mean_stop_j":480.02794274066594,"stop_share":1.0,"stops_j":[[473.2054053385244,473.2054053385244],[960.0558854813319,486.8504801428075]]},"release_times":{"serviced_s":null,"serviced_resolution_s":0.0,"recent_s":[0.08,0.08],"resolutions_s":[0.02,0.02],"current_a":1.46},"engage_times":{"serviced_s":null,"serviced_resolution_s":0.0,"recent_s":[0.04,0.04],"resolutions_s":[0.02,0.02],"current_a":null},"weak_stops":-2,"wear_switch_tripped":false,"wear_switch_tells_closed":null,"timing":{"speed_lag":{"filter_s":0.0,"delay_s":-0.020084202753380284,"filter_variance":0.00011899999999999999,"delay_variance":0.00015333210474714718,"covariance":-0.00011499999999999999},"speed_periods_s":[0.02,0.02,0.02,0.02,0.02,0.02],"speed_is_signed":false,"renewal_s":0.02,"current_filter_s":0.0,"current_zero_a":0.0},"stops":{"stops":2,"baseline":{"torque":1.308479901370744,"deviation":0.04251739876138976,"speed_rpm":1802.4378069388142,"views":[0.155523,0.110573,0.057252,0.023429,0.007644,0.001976,0.000406,0.002145,0.641051,1.332534,1.316126,1.294602,1.270057,1.245195,1.220877,1.197063,1.173563,1.305516,0.000764,0.000991,0.001297,0.001428,0.0014,0.001337,0.001304,0.001315,0.001899]},"inertias_kgm2":[],"configured":[0.0283375,16.0,2.45],"doubted_stops":0},"witnesses":{"switch_has_moved":true,"switch_stuck_at":null,"switch_overruled_by":"","dip_depths":[0.0,0.0]},"torque_reference":{"torque":1.308479901370744,"deviation":0.04251739876138976,"speed_rpm":1802.4378069388142,"stops":2},"impossible_stops":-50,"gap":{"timed_by":"switch","groups":[],"pending":[],"voltage_share":1.0,"hindrance":"","sensor":{"gap_mm":null,"age_s":0.0,"is_lost":false,"highs":[]}},"brake_test":null,"provisional_j":0.0,"dates":{"steps":[],"false_ages_s":[]},"settings":{"load":"gravity","inertia_kgm2":0.028,"speed_rpm":1800.0,"load_torque_nm":2.45,"brakes_on_shaft":1.0}}');
INSERT INTO "service_record" VALUES(1,3,1800086438.08,'replaced','tester','',4,4,0,1.95245337570670153583e+03,8.64380800000038579996e+04,'BXL-12-10',NULL,NULL,NULL,NULL,NULL,1.07674355264570237972e+02,1.14696817728410053408e+02,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{"monotonic_s":87438.08000000386,"unix_s":1800086438.08,"age_s":86438.08000000386,"unsupervised_s":0.01999999999998181,"alarms":{"life_low":{"active":true,"acknowledged":false,"symptom":true,"message":"When raised: 89% of the rated 90 MJ is used. 11% is left, and the warning begins at 20%. Order a spare and plan the replacement.","raised_unix_s":1800086420.04,"changed_unix_s":1800086420.04,"shelved_until_age_s":null,"user":"","note":""}},"last_open":null,"counter":{"place":"","value":4.0,"age_s":86438.08000000386,"unseen":0,"before_reset":null,"held":null,"held_before_reset":null,"pace":[{"number":1440,"count":2,"busiest":3,"seen":4},{"number":24,"count":2,"busiest":2,"seen":1},{"number":1,"count":2,"busiest":2,"seen":1}],"stop_fraction":0.0},"heat":{"duty_ratio":0.10707627437585851,"cooldown_remaining_s":0.0,"since_stop_s":7.500000001527951,"booked_duty_ratio":0.10707627437585851,"time_s":86438.08000000386,"stops":[[2.519999999997708,473.2054053385244,473.2054053385244,473.2054053385244],[11.539999999989504,960.0558854813319,486.8504801428075,888.9173395455051],[86421.56000000049,1454.0078748501433,493.9519893688115,493.9519893688115],[86430.58000000233,1952.4533757067015,498.4455008565582,918.1400411417968]]},"usage":{"energy_by_day_j":{"0":960.0558854813319,"1":992.3974902253697},"operations":4,"stops":4,"mean_operation_j":368.106358241509,"mean_stop_j":368.106358241509,"stop_share":1.0,"stops_j":[[473.2054053385244,473.2054053385244],[960.0558854813319,486.8504801428075],[1454.0078748501433,493.9519893688115],[1952.4533757067015,498.4455008565582]]},"release_times":{"serviced_s":null,"serviced_resolution_s":0.0,"recent_s":[0.08,0.08,0.08,0.08],"resolutions_s":[0.02,0.02,0.02,0.02],"current_a":1.46},"engage_times":{"serviced_s":null,"serviced_resolution_s":0.0,"recent_s":[0.04,0.04,0.04,0.04],"resolutions_s":[0.02,0.02,0.02,0.02],"current_a":null},"weak_stops":-4,"wear_switch_tripped":false,"wear_switch_tells_closed":null,"timing":{"speed_lag":{"filter_s":0.000031216014121063945,"delay_s":-0.01989905971639378,"filter_variance":0.0001651866614802402,"delay_variance":0.0001801120430343171,"covariance":-0.000156697843831005},"speed_periods_s":[0.02,0.02,0.02,0.02,0.02,0.02,0.02],"speed_is_signed":false,"renewal_s":0.02,"current_filter_s":0.0,"current_zero_a":0.0},"stops":{"stops":4,"baseline":{"torque":1.3321070719057322,"deviation":0.026957864817917065,"speed_rpm":1802.2551430197282,"views":[0.61425,0.200523,0.027957,0.003471,0.000406,0.000056,0.000015,0.000154,0.153168,1.336989,1.327995,1.30347,1.268098,1.242353,1.218882,1.19567,1.17254,1.325041,0.000482,0.000723,0.001098,0.00074,0.000649,0.0007,0.000783,0.00089,0.001181]},"inertias_kgm2":[],"configured":[0.0283375,16.0,2.45],"doubted_stops":0},"witnesses":{"switch_has_moved":true,"switch_stuck_at":null,"switch_overruled_by":"","dip_depths":[0.0,0.0,0.0,0.0]},"torque_reference":{"torque":1.3321070719057322,"deviation":0.026957864817917065,"speed_rpm":1802.2551430197282,"stops":4},"impossible_stops":-50,"gap":{"timed_by":"switch","groups":[],"pending":[],"voltage_share":1.0,"hindrance":"","sensor":{"gap_mm":null,"age_s":0.0,"is_lost":false,"highs":[]}},"brake_test":null,"provisional_j":0.0,"dates":{"steps":[],"false_ages_s":[]},"settings":{"load":"gravity","inertia_kgm2":0.028,"speed_rpm":1800.0,"load_torque_nm":2.45,"brakes_on_shaft":1.0}}');
INSERT INTO "service_record" VALUES(1,4,1800086438.08,'undo','tester','',4,4,0,1.95245337570670153583e+03,8.64380800000038579996e+04,'BXL-12-10',NULL,NULL,NULL,3,NULL,1.07674355264570237972e+02,1.14696817728410053408e+02,NULL,NULL,NULL,NULL,NULL,NULL,NULL,0.0,1.47242543296603571436e+03,NULL);
INSERT INTO "service_record" VALUES(1,5,1800086438.08,'tested','tester','',4,4,0,1.95245337570670153583e+03,8.64380800000038579996e+04,'BXL-12-10',NULL,NULL,NULL,NULL,NULL,1.07674355264570237972e+02,1.14696817728410053408e+02,NULL,15.0,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
CREATE TABLE totals (
    brake_id INTEGER PRIMARY KEY,
    operations INTEGER NOT NULL,
    stops INTEGER NOT NULL,
    estimated_stops INTEGER NOT NULL,
    energy_j REAL NOT NULL,
    memory TEXT NOT NULL
, margin_below_j REAL NOT NULL DEFAULT 0, margin_above_j REAL NOT NULL DEFAULT 0);
INSERT INTO "totals" VALUES(1,4,4,0,1.95245337570670153583e+03,'{"monotonic_s":87439.08000000406,"unix_s":1800086439.08,"age_s":86439.08000000406,"unsupervised_s":0.01999999999998181,"alarms":{"life_low":{"active":true,"acknowledged":false,"symptom":true,"message":"When raised: 89% of the rated 90 MJ is used. 11% is left, and the warning begins at 20%. Order a spare and plan the replacement.","raised_unix_s":1800086438.08,"changed_unix_s":1800086438.08,"shelved_until_age_s":null,"user":"","note":""}},"last_open":null,"counter":{"place":"","value":4.0,"age_s":86439.08000000406,"unseen":0,"before_reset":null,"held":null,"held_before_reset":null,"pace":[{"number":1440,"count":2,"busiest":3,"seen":4},{"number":24,"count":2,"busiest":2,"seen":1},{"number":1,"count":2,"busiest":2,"seen":1}],"stop_fraction":0.0},"heat":{"duty_ratio":0.10529166980256399,"cooldown_remaining_s":0.0,"since_stop_s":8.500000001731678,"booked_duty_ratio":0.10604695040013658,"time_s":86439.08000000406,"stops":[[2.519999999997708,473.2054053385244,473.2054053385244,473.2054053385244],[11.539999999989504,960.0558854813319,486.8504801428075,888.9173395455051],[86421.56000000049,1454.0078748501433,493.9519893688115,493.9519893688115],[86430.58000000233,1952.4533757067015,498.4455008565582,918.1400411417968]]},"usage":{"energy_by_day_j":{"0":960.0558854813319,"1":992.3974902253697},"operations":4,"stops":4,"mean_operation_j":368.106358241509,"mean_stop_j":368.106358241509,"stop_share":1.0,"stops_j":[[473.2054053385244,473.2054053385244],[960.0558854813319,486.8504801428075],[1454.0078748501433,493.9519893688115],[1952.4533757067015,498.4455008565582]]},"release_times":{"serviced_s":null,"serviced_resolution_s":0.0,"recent_s":[0.08,0.08,0.08,0.08],"resolutions_s":[0.02,0.02,0.02,0.02],"current_a":1.46},"engage_times":{"serviced_s":null,"serviced_resolution_s":0.0,"recent_s":[0.04,0.04,0.04,0.04],"resolutions_s":[0.02,0.02,0.02,0.02],"current_a":null},"weak_stops":-4,"wear_switch_tripped":false,"wear_switch_tells_closed":null,"timing":{"speed_lag":{"filter_s":0.000031216014121063945,"delay_s":-0.01989905971639378,"filter_variance":0.0001651866614802402,"delay_variance":0.0001801120430343171,"covariance":-0.000156697843831005},"speed_periods_s":[0.02,0.02,0.02,0.02,0.02,0.02,0.02],"speed_is_signed":false,"renewal_s":0.02,"current_filter_s":0.0,"current_zero_a":0.0},"stops":{"stops":4,"baseline":{"torque":1.3321070719057322,"deviation":0.026957864817917065,"speed_rpm":1802.2551430197282,"views":[0.61425,0.200523,0.027957,0.003471,0.000406,0.000056,0.000015,0.000154,0.153168,1.336989,1.327995,1.30347,1.268098,1.242353,1.218882,1.19567,1.17254,1.325041,0.000482,0.000723,0.001098,0.00074,0.000649,0.0007,0.000783,0.00089,0.001181]},"inertias_kgm2":[],"configured":[0.0283375,16.0,2.45],"doubted_stops":0},"witnesses":{"switch_has_moved":true,"switch_stuck_at":null,"switch_overruled_by":"","dip_depths":[0.0,0.0,0.0,0.0]},"torque_reference":{"torque":1.3321070719057322,"deviation":0.026957864817917065,"speed_rpm":1802.2551430197282,"stops":4},"impossible_stops":-50,"gap":{"timed_by":"switch","groups":[],"pending":[],"voltage_share":1.0,"hindrance":"","sensor":{"gap_mm":null,"age_s":0.0,"is_lost":false,"highs":[]}},"brake_test":null,"provisional_j":0.0,"dates":{"steps":[],"false_ages_s":[]},"settings":{"load":"gravity","inertia_kgm2":0.028,"speed_rpm":1800.0,"load_torque_nm":2.45,"brakes_on_shaft":1.0}}',1.07674355264570237972e+02,1.14696817728410053408e+02);
CREATE TABLE waveforms (
    brake_id INTEGER NOT NULL,
    kind TEXT NOT NULL,
    event_id INTEGER NOT NULL,
    samples BLOB NOT NULL, column_names TEXT,
    UNIQUE (brake_id, kind, event_id)
);
INSERT INTO "waveforms" VALUES(1,'stop',7,X'021A295EC3F5A8BE52B89EBEE17A94BE713D8ABE000080BE1F856BBE3D0A57BE5C8F42BE7B142EBE9A9919BEB81E05BEAE47E1BDEC51B8BD295C8FBDCDCC4CBD8FC2F5BC0AD723BC0AD7233C8FC2F53CCDCC4C3D295C8F3DEC51B83DAE47E13DB81E053E9A99193E7B142E3E5C8F423E3D0A573E1F856B3E0000803E713D8A3EE17A943E48E1BA3F48E1BA3F48E1BA3F48E1BA3F48E1BA3F48E1BA3F48E1BA3F48E1BA3F48E1BA3F48E1BA3F48E1BA3F48E1BA3F48E1BA3F48E1BA3F48E1BA3F00000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000E1440000E1440000E1440000E1440000E1440000E1440000E1440000E1440000E1440000E1440000E1440000E1440000E1440000E1440000E1440000E1440000E144B7EDD0446EDBC04425C9B044DBB6A04492A4904449928044000061446EDB4044DBB62044499200446EDBC043499280434992004300000000000000000000803F0000803F0000803F0000803F0000803F0000803F0000803F0000803F0000803F0000803F0000803F0000803F0000803F0000803F0000803F00000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000803F0000803F0000803F0000803F0000803F0000803F0000803F0000803F0000803F0000803F0000803F0000803F0000803F0000803F0000803F0000803F0000803F0000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000404000004040000040400000404000004040000040400000404000004040000040400000404000004040000040400000404000004040000040400000404000004040000040400000404000004040000040400000404000004040000040400000404000004040000040400000404000004040000040400000404000004040','time_s,coil_current_a,speed_rpm,command,switch,counter');
CREATE INDEX bookings_by_brake ON bookings (brake_id, id, stops);
CREATE INDEX alarm_events_by_brake ON alarm_events (brake_id, id);
CREATE TRIGGER service_record_is_never_changed BEFORE UPDATE ON service_record
    BEGIN SELECT RAISE(ABORT, 'a correction is a new entry'); END;
CREATE TRIGGER service_record_is_never_cut BEFORE DELETE ON service_record
    BEGIN SELECT RAISE(ABORT, 'a correction is a new entry'); END;
COMMIT;
