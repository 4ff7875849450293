"""What people write above and around their task tables. Alternatives are set apart by a slash and spaces."""

_KEYS = (
    "id name time predecessors successors station total takt observation mean rating allowance standard output "
    "remark cost model demand seconds minutes signature title deviation skill running shift"
)
_PHRASES = {
    "en": (
        "Task / Op. No. / Element # / Activity ID / Step | Description / Work element / Operation name / What is done "
        "| Time / Task time / Duration / Processing time / Elemental time | Immediate predecessor(s) / Must be "
        "preceded by / Depends on | Immediate followers / Successor tasks | Workstation / Assigned station | Total / "
        "TOTAL TIME / Sum | Takt time / Required cycle time | Obs. / Trial / Cycle | Average / Mean observed time | "
        "Performance rating | Allowance | Standard time / Std. time | Pcs/hr / Hourly target | Remarks / Tools needed "
        "| Labour cost / Cost ($) | Model / Variant | Demand / Daily demand | s / sec / seconds | min / minutes | "
        "Approved by / Prepared by | Line balancing sheet | Std. dev. | Skill | Cumulative time | Available time per "
        "day"
    ),
    "de": (
        "Nr. / AVO / Arbeitsgang | Tätigkeit / Beschreibung | Zeit / Ausführungszeit / Dauer | Direkte Vorgänger | "
        "Nachfolger | Arbeitsstation / Station | Summe / Gesamt | Kundentakt / Taktzeit | Messung | Mittelwert | "
        "Leistungsgrad | Verteilzeit | Vorgabezeit | Stück/h | Hinweis | Lohnkosten | Variante | Tagesbedarf | s / "
        "Sek. | min | Freigegeben von | Austaktung Linie 3 | Standardabweichung | Lohngruppe | Zeit kumuliert | "
        "Verfügbare Zeit pro Tag"
    ),
    "fr": (
        "N° / Tâche / Repère | Désignation / Libellé de l'opération | Durée / Temps opératoire | Antériorités / Tâches "
        "précédentes | Tâches suivantes | Poste de travail | Total | Temps de cycle / Takt time | Relevé | Moyenne | "
        "Jugement d'allure | Majoration | Temps alloué | Pièces/heure | Observations | Coût | Modèle | Demande | s | "
        "min / mn | Visa du chef d'atelier | Gamme de montage | Écart-type | Niveau | Temps cumulé | Temps disponible "
        "par jour"
    ),
    "es": (
        "Tarea / Nº / Elemento | Descripción de la actividad | Tiempo / Duración | Precedencia / Tareas que preceden | "
        "Sucesoras | Estación de trabajo | Total / Tiempo total | Tiempo de ciclo | Toma / Lectura | Promedio | "
        "Valoración | Suplementos | Tiempo estándar / Tiempo tipo | Unidades/hora | Herramienta | Costo | Modelo | "
        "Demanda | seg | min | Elaborado por | Balanceo de línea | Desviación | Destreza | Tiempo acumulado | Tiempo "
        "disponible por día"
    ),
    "pt": (
        "Tarefa / Item | Descrição da operação | Tempo / Duração | Precedentes / Dependências | Sucessoras | Posto de "
        "trabalho | Total | Tempo de ciclo | Medição | Média | Ritmo | Tolerância | Tempo padrão | Peças/hora | Obs | "
        "Custo | Modelo | Demanda | s | min | Aprovado por | Balanceamento da linha | Desvio padrão | Habilidade | "
        "Tempo acumulado | Tempo disponível por dia"
    ),
    "tr": (
        "İş No / Görev | İşin tanımı | İşlem süresi / Süre | Öncül işler | Ardıl işler | İstasyon | Toplam | Çevrim "
        "süresi | Ölçüm | Ortalama | Tempo | Pay | Standart süre | Adet/saat | Notlar | Maliyet | Model | Talep | sn | "
        "dk | Onaylayan | Hat dengeleme | Standart sapma | Yetkinlik | Kümülatif süre | Günlük çalışma süresi"
    ),
    "id": (
        "No / Elemen kerja | Uraian pekerjaan | Waktu proses / Waktu | Elemen pendahulu | Elemen pengikut | Stasiun "
        "kerja | Jumlah | Waktu siklus | Pengamatan | Rata-rata | Faktor penyesuaian | Kelonggaran | Waktu baku | "
        "Unit/jam | Keterangan | Biaya | Model | Permintaan | detik | menit | Disetujui oleh | Keseimbangan lintasan | "
        "Standar deviasi | Keahlian | Waktu kumulatif | Jam kerja per hari"
    ),
    "ru": (
        "№ п/п / № операции | Наименование операции | Время / Продолжительность | Предшествующие операции | "
        "Последующие операции | Рабочее место | Итого | Такт линии | Замер | Среднее | Коэффициент темпа | Надбавка | "
        "Норма времени | Выработка в час | Примечание | Расценка | Модель | Спрос | с / сек | мин | Утвердил | "
        "Технологическая карта | Отклонение | Разряд | Время нарастающим итогом | Фонд времени в день"
    ),
    "zh": (
        "序号 / 工序号 | 作业内容 / 工序名称 | 作业时间 / 工时 | 紧前作业 | 紧后作业 | 工位 | 合计 | 生产节拍 | 测量 | "
        "平均值 | 评比系数 | 宽放率 | 标准工时 | 每小时产量 | 备注 | 成本 | 型号 | 需求量 | 秒 / s | 分钟 | 审核 | "
        "线平衡分析表 | 标准差 | 技能等级 | 累计时间 | 每日可用时间"
    ),
    "ja": (
        "No. / 番号 | 要素作業名 | 作業時間 / 所要時間 | 先行作業 | 後続作業 | ステーション | 合計 | タクトタイム | "
        "測定 | 平均 | レイティング | 余裕率 | 標準時間 | 出来高 | 備考 | 費用 | 機種 | 需要 | 秒 | 分 | 承認 | "
        "工程編成表 | 標準偏差 | 難易度 | 累積時間 | 1日の稼働時間"
    ),
    "fi": (
        "Työvaihe / Nro | Kuvaus | Kesto | Edeltävät vaiheet | Seuraavat vaiheet | Työpiste | Yhteensä | Tahtiaika | "
        "Mittaus | Keskiarvo | Joutuisuus | Lisä | Työarvo | Kpl/h | Huomiot | Hinta | Malli | Kysyntä | s | min | "
        "Hyväksynyt | Linjan tasapainotus | Hajonta | Taito | Kertymä | Työaika päivässä"
    ),
    "hu": (
        "Sorszám / Művelet | Megnevezés | Műveleti idő | Megelőző műveletek | Követő műveletek | Munkaállomás | "
        "Összesen | Ütemidő | Mérés | Átlag | Teljesítmény | Pótlék | Normaidő | Db/óra | Megjegyzés | Költség | Típus "
        "| Igény | mp / s | perc | Jóváhagyta | Sorkiegyenlítés | Szórás | Szint | Halmozott | Napi munkaidő"
    ),
}
PHRASES = {
    language: {key: cell.strip().split(" / ") for key, cell in zip(_KEYS.split(), text.split("|"), strict=True)}
    for language, text in _PHRASES.items()
}
CODE_PAGES = {
    "de": "cp1252",
    "fr": "cp1252",
    "es": "cp1252",
    "tr": "cp1254",
    "ru": "cp1251",
    "zh": "gbk",
    "ja": "cp932",
}
VERBS = ["Fit", "Check", "Bolt", "Clip", "Press", "Sew", "Label", "Test", "Load", "Balance", "Seal", "Route"]
PARTS = ["door", "cable", "pump", "cover", "shaft", "collar", "timer", "base", "end cap", "wheel", "side panel"]
STATIONS = ["Prep", "Body", "Wiring", "Trim", "Audit", "Dispatch"]
MODELS = [["Sedan", "Coupe", "Estate"], ["A", "B", "C"], ["X100", "X200", "X350"], ["Basic", "Comfort", "Sport"]]
